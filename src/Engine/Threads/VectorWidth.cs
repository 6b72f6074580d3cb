namespace Likewise.Engine.Threads;

/// <summary>The vector size that kernels use, in bits. Results never depend on it.</summary>
public enum VectorWidth
{
    Scalar = 0,
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}
