namespace Likewise.Engine.PatchSearch.Kernels;

/// <summary>
/// A patch's rows and vectors a row, for which a kernel is compiled without loops. Kernels compare types instead of
/// reading members: the compiler then drops the other branches before they use up its inlining budget.
/// </summary>
internal interface IPatchShape;

internal readonly struct AnyShape : IPatchShape;

internal readonly struct ThreeByOne : IPatchShape;

internal readonly struct FiveByOne : IPatchShape;

internal readonly struct FiveByTwo : IPatchShape;

internal readonly struct SevenByOne : IPatchShape;

internal readonly struct SevenByTwo : IPatchShape;
