using System.Runtime.Intrinsics.X86;

namespace Likewise.StyleBlit;

/// <summary>Bilinear sampling in two passes: one fetches each pixel's four neighbours, and one mixes them at any vector width.</summary>
internal static unsafe class BilinearTile
{
    public const int ScratchLength = 6 * Plane;

    private const int Plane = FrameWriter.TileArea;

    /// <summary>Fills a tile from the places of its corners, and says whether all of it is opaque.</summary>
    /// <param name="pixels">The picture.</param>
    /// <param name="width">Its width.</param>
    /// <param name="upper">The two upper corners, inside the picture.</param>
    /// <param name="lower">The two lower corners, inside the picture.</param>
    /// <param name="side">The tile's side: 8 or 16.</param>
    /// <param name="scratch"><see cref="ScratchLength"/> values.</param>
    /// <param name="tile">The result.</param>
    public static bool Sample(uint* pixels, int width, Vector4* upper, Vector4* lower, int side, uint* scratch, uint* tile)
    {
        Fetch(pixels, width, upper, lower, side, scratch);
        return Mix(scratch, side, tile);
    }

    // Places are in 16.16 fixed point, x and y of the left end of a row and then of its right end.
    [MethodImpl(Kernel.Hot)]
    private static void Fetch(uint* pixels, nint width, Vector4* top, Vector4* bottom, int side, uint* scratch)
    {
        int shift = BitOperations.Log2((uint)side);
        Vector128<int> ends = Fixed(top), endsStep = (Fixed(bottom) - ends) >> shift;
        for (int y = 0; y < side; y++, ends += endsStep, scratch += FrameWriter.TileStride)
        {
            nint u = ends[0], v = ends[1], uStep = (ends[2] - u) >> shift, vStep = (ends[3] - v) >> shift;
            Kernel.Prefetch(pixels + (((v + (48 * vStep)) >> 16) * width) + ((u + (48 * uStep)) >> 16));
            Vector128<int> us = Vector128.Create((int)u) + (Vector128.Create(0, 1, 2, 3) * (int)uStep);
            Vector128<int> uStride = Vector128.Create((int)uStep * 4);
            Vector128<int> vs = Vector128.Create((int)v) + (Vector128.Create(0, 1, 2, 3) * (int)vStep);
            Vector128<int> vStride = Vector128.Create((int)vStep * 4);
            for (uint* at = scratch, end = scratch + side; at < end; at += 4, us += uStride, vs += vStride, u += uStep, v += vStep)
            {
                uint* a = pixels + ((v >> 16) * width) + (u >> 16), b = pixels + (((v += vStep) >> 16) * width) + ((u += uStep) >> 16);
                Vector128<ulong> upper = Pairs(a, b), lower = Pairs(a + width, b + width);
                a = pixels + (((v += vStep) >> 16) * width) + ((u += uStep) >> 16);
                b = pixels + (((v += vStep) >> 16) * width) + ((u += uStep) >> 16);
                Split(upper, Pairs(a, b), at);
                Split(lower, Pairs(a + width, b + width), at + (2 * Plane));
                us.Store((int*)at + (4 * Plane));
                vs.Store((int*)at + (5 * Plane));
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static bool Mix(uint* scratch, int side, uint* tile)
    {
        Vector<ushort> low = new(255), half = new(128), whole = new(Rgba.Whole), all = Vector<ushort>.AllBitsSet;
        for (nint row = 0; row < side * FrameWriter.TileStride; row += FrameWriter.TileStride)
        {
            for (nint at = row; at < row + side; at += Vector<uint>.Count)
            {
                Vector<ushort> right = Fraction(scratch + at + (4 * Plane));
                Vector<ushort> down = Fraction(scratch + at + (5 * Plane)), both = (right * down) >> 8;
                Vector<ushort> neither = whole - right - down + both;
                (right, down) = (right - both, down - both);
                Vector<ushort> a = Load(scratch + at), b = Load(scratch + at + Plane);
                Vector<ushort> c = Load(scratch + at + (2 * Plane)), d = Load(scratch + at + (3 * Plane));
                Vector<ushort> even = ((a & low) * neither) + ((b & low) * right) + ((c & low) * down) + ((d & low) * both) + half;
                Vector<ushort> odd = ((a >> 8) * neither) + ((b >> 8) * right) + ((c >> 8) * down) + ((d >> 8) * both) + half;
                ((even >> 8) | Vector.AndNot(odd, low)).Store((ushort*)(tile + at));
                all &= odd;
            }
        }

        return Vector.AsVectorUInt32(all) >> 24 == new Vector<uint>(255);
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector<ushort> Load(uint* at) => Vector.Load((ushort*)at);

    [MethodImpl(Kernel.Inline)]
    private static Vector<ushort> Fraction(uint* places)
    {
        Vector<uint> raised = Vector.Load(places) << 16;
        return Vector.AsVectorUInt16(raised | (raised >> 16)) >> 8;
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector128<int> Fixed(Vector4* corners) =>
        Vector128.ConvertToInt32(Vector128.Create(corners[0].X, corners[0].Y, corners[1].X, corners[1].Y) * 65536);

    [MethodImpl(Kernel.Inline)]
    private static Vector128<ulong> Pairs(uint* first, uint* second) => Vector128.Create(*(double*)first, *(double*)second).AsUInt64();

    [MethodImpl(Kernel.Inline)]
    private static void Split(Vector128<ulong> low, Vector128<ulong> high, uint* lefts)
    {
        // Narrow is one instruction on ARM, but three on x86.
        (Sse.IsSupported ? Sse.Shuffle(low.AsSingle(), high.AsSingle(), 0x88).AsUInt32() : Vector128.Narrow(low, high)).Store(lefts);
        (Sse.IsSupported ? Sse.Shuffle(low.AsSingle(), high.AsSingle(), 0xDD).AsUInt32() : Vector128.Narrow(low >> 32, high >> 32))
            .Store(lefts + Plane);
    }
}
