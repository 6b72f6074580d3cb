namespace Likewise.Methods.Files;

/// <summary>A clip's frames from <paramref name="First"/> up to <paramref name="End"/>, which is not one of them.</summary>
internal readonly record struct Stretch(int First, int End)
{
    public int Count => End - First;
}
