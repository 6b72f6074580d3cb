namespace Likewise.Engine;

/// <summary>How much time a method spends on its picture.</summary>
public enum Quality
{
    Draft,
    Normal,
    Best,
}
