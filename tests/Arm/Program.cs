using System.Reflection;
using System.Runtime.Intrinsics.Arm;
using Likewise.Arm;

switch (args)
{
    case ["pixels", var inputs, var results]:
        new SamplePictures(inputs, results).PaintAll();
        return 0;
    case [("tests" or "all-tests") and var which, .. var prefixes] when AdvSimd.Arm64.IsSupported:
        Assembly[] assemblies = [typeof(Likewise.StyleBlit.Tests.FrameTests).Assembly, typeof(Likewise.Engine.Tests.ArenaTests).Assembly];
        return TestRun.Passes(assemblies, prefixes, withLong: which == "all-tests") ? 0 : 1;
    default:
        Console.Error.WriteLine("Usage: pixels INPUTS RESULTS, or on an ARM processor: tests|all-tests NAME-PREFIX...");
        return 2;
}
