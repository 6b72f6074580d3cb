using System.Numerics;
using System.Runtime.InteropServices;

namespace Likewise.Engine.Imaging;

/// <summary>Arithmetic on two RGBA pixels, each as a word in a lane. It is a struct, so that the loop inlines it.</summary>
internal interface IPixelOperator
{
    Vector<int> Of(Vector<int> own, Vector<int> other);
}

internal static class PixelLanes
{
    /// <summary>Replaces each pixel of an image by a function of it and the same pixel of another.</summary>
    public static void Combine<TOperator>(Image image, Image other, TOperator function, Compute compute)
        where TOperator : struct, IPixelOperator =>
        compute.ForRows(image.Width / 4, image.Height, (first, end) =>
        {
            Range band = (first * image.Width)..(end * image.Width);
            Span<uint> own = image.Words()[band], others = other.Words()[band];
            Span<Vector<int>> vectors = MemoryMarshal.Cast<uint, Vector<int>>(own);
            Span<Vector<int>> otherVectors = MemoryMarshal.Cast<uint, Vector<int>>(others);
            for (int i = 0; i < vectors.Length; i++)
            {
                vectors[i] = function.Of(vectors[i], otherVectors[i]);
            }

            for (int i = vectors.Length * Vector<int>.Count; i < own.Length; i++)
            {
                own[i] = (uint)function.Of(new((int)own[i]), new((int)others[i]))[0];
            }
        });
}
