using System.Runtime.Intrinsics;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Search.Kernels;

/// <summary>Work that is written once and compiled for each vector width.</summary>
internal interface IKernel
{
    void Run<TLanes, TVector>()
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged;
}

internal static class VectorKernels
{
    /// <summary>The bytes of the widest vector: how far a kernel may read or write past what it needs.</summary>
    public const int Slack = 64;

    public static void Run<TKernel>(VectorWidth width, ref TKernel kernel)
        where TKernel : struct, IKernel
    {
        switch (width)
        {
            case VectorWidth.Bits512:
                kernel.Run<Lanes512, Vector512<byte>>();
                break;
            case VectorWidth.Bits256:
                kernel.Run<Lanes256, Vector256<byte>>();
                break;
            case VectorWidth.Bits128:
                kernel.Run<Lanes128, Vector128<byte>>();
                break;
            default:
                kernel.Run<ScalarLanes, uint>();
                break;
        }
    }

    /// <summary>No wider than a patch's row needs. Half-empty 512-bit loads cross more cache lines, and take up to 70 % longer.</summary>
    public static VectorWidth For(this VectorWidth width, int rowBytes) =>
        width == VectorWidth.Bits512 && rowBytes <= 32 ? VectorWidth.Bits256 : width;
}
