using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Pixels;

/// <summary>Arithmetic on two RGBA pixels, each as a word in a lane. It is a struct, so that the loop inlines it.</summary>
internal interface IPixelOperator
{
    Vector<int> Of(Vector<int> own, Vector<int> other);
}

/// <summary>Loops whose lanes are separate pixels.</summary>
internal static class PixelLanes
{
    /// <summary>The words from an index on, and zeros beyond their end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Load(ReadOnlySpan<uint> words, int at)
    {
        if ((ulong)(uint)at + (uint)Vector<int>.Count <= (uint)words.Length)
        {
            return Vector.AsVectorInt32(Vector.LoadUnsafe(ref MemoryMarshal.GetReference(words), (uint)at));
        }

        Vector<int> last = default;
        words[at..].CopyTo(MemoryMarshal.CreateSpan(ref Unsafe.As<Vector<int>, uint>(ref last), Vector<int>.Count));
        return last;
    }

    /// <summary>Writes the lanes that fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<int> lanes, Span<uint> words, int at)
    {
        if ((ulong)(uint)at + (uint)Vector<int>.Count <= (uint)words.Length)
        {
            Vector.AsVectorUInt32(lanes).StoreUnsafe(ref MemoryMarshal.GetReference(words), (uint)at);
            return;
        }

        Vector<int> last = lanes;
        MemoryMarshal.CreateSpan(ref Unsafe.As<Vector<int>, uint>(ref last), words.Length - at).CopyTo(words[at..]);
    }

    /// <inheritdoc cref="Load(ReadOnlySpan{uint}, int)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Load(ReadOnlySpan<float> values, int at) =>
        Vector.AsVectorSingle(Load(MemoryMarshal.Cast<float, uint>(values), at));

    /// <inheritdoc cref="Store(Vector{int}, Span{uint}, int)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<float> lanes, Span<float> values, int at) =>
        Store(Vector.AsVectorInt32(lanes), MemoryMarshal.Cast<float, uint>(values), at);

    /// <summary>The values at indexes that lie inside: only a debug build checks that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Vector<float> DangerousGather(float* values, int length, Vector<int> indexes)
    {
        Debug.Assert(Vector.LessThanAll(Vector.AsVectorUInt32(indexes), new((uint)length)));
        if (Avx2.IsSupported && Vector<int>.Count == Vector256<int>.Count)
        {
            return Avx2.GatherVector256(values, indexes.AsVector256(), sizeof(float)).AsVector();
        }

        Vector<float> gathered = default;
        for (int lane = 0; lane < Vector<int>.Count; lane++)
        {
            ((float*)&gathered)[lane] = values[indexes[lane]];
        }

        return gathered;
    }

    /// <summary>The byte of each pixel that lies so many bits up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Channel(Vector<int> pixels, int shift) =>
        Vector.ConvertToSingle((pixels >>> shift) & new Vector<int>(0xFF));

    /// <summary>Rounded, and held to a byte's range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Levels(Vector<float> values) =>
        Vector.Min(Vector.Max(FastMath.Truncate(values + new Vector<float>(0.5f)), Vector<int>.Zero), new Vector<int>(byte.MaxValue));

    /// <summary>How far each byte is from the same byte of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Gaps(Vector<int> pixels, Vector<int> others)
    {
        Vector<byte> one = Vector.AsVectorByte(pixels), other = Vector.AsVectorByte(others);
        return Vector.AsVectorInt32(Vector.Max(one, other) - Vector.Min(one, other));
    }

    /// <summary>Replaces each pixel of an image by a function of it and the same pixel of another.</summary>
    public static void Combine<TOperator>(Image image, Image other, TOperator function, Compute compute)
        where TOperator : struct, IPixelOperator =>
        compute.ForRows(image.Width / 4, image.Height, (first, end) =>
        {
            Range band = (first * image.Width)..(end * image.Width);
            Span<uint> own = image.Words()[band], others = other.Words()[band];
            for (int i = 0; i < own.Length; i += Vector<int>.Count)
            {
                Store(function.Of(Load(own, i), Load(others, i)), own, i);
            }
        });
}
