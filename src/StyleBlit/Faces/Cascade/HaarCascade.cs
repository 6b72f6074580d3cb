using System.Runtime.InteropServices;

namespace Likewise.StyleBlit;

/// <summary>A boosted cascade of rectangle features (Viola and Jones 2001). Its structs are stored as they lie in memory.</summary>
/// <param name="Side">The side of the window that it judges.</param>
/// <param name="Stages">The stages that a face must pass, in order.</param>
/// <param name="Nodes">The nodes of all stages, in order.</param>
internal sealed record HaarCascade(int Side, HaarStage[] Stages, HaarNode[] Nodes)
{
    public const int MaxSide = 32;
    public const int MaxStages = 64;
    public const int MaxNodes = 1 << 15;

    /// <summary>Why the scanner could not run it safely, or null.</summary>
    public string? Fault()
    {
        if (Side is < 8 or > MaxSide || Stages.Length is < 1 or > MaxStages || Nodes.Length > MaxNodes)
        {
            return "the size of its window or the number of its stages is out of range";
        }

        int next = 0;
        foreach (HaarStage stage in Stages)
        {
            if (stage.NodeCount < 1 || stage.NodeCount > Nodes.Length - next || Nodes[(next += stage.NodeCount) - 1].HasChild)
            {
                return "a stage does not match its nodes";
            }
        }

        return Nodes.All(node => node.First.Fits(Side) && node.Second.Fits(Side) && node.Third.Fits(Side))
            ? null
            : "a feature lies outside the window";
    }
}

[StructLayout(LayoutKind.Sequential)]
internal readonly record struct HaarStage(int NodeCount, float Threshold);

/// <summary>Scores <c>Below</c> or <c>Above</c> by a feature. Where that score is NaN, the next node decides instead.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct HaarNode(
    HaarRectangle First, HaarRectangle Second, HaarRectangle Third, float Threshold, float Below, float Above)
{
    public bool HasChild => float.IsNaN(Below) || float.IsNaN(Above);
}

[StructLayout(LayoutKind.Sequential)]
internal readonly record struct HaarRectangle(byte X, byte Y, byte Width, byte Height, float Weight)
{
    public bool Fits(int side) => X + Width <= side && Y + Height <= side;
}
