using System.Buffers;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Filters;

public sealed partial class Resampler
{
    /// <summary>
    /// The rows of an enlarged plane, from top to bottom, for one thread. Filtering across is the slow way, so it is done once for each
    /// of the plane's own rows, and the last few are kept.
    /// </summary>
    internal sealed class Scan : IDisposable
    {
        private readonly Resampler _resampler;
        private readonly FloatPlane _plane;
        private readonly int _channels, _length;

        /// <summary>The newest result, a ring of rows that have been filtered across, and room for one of the plane's.</summary>
        private readonly byte[] _memory;

        private readonly int[] _starts;
        private int _next;

        /// <param name="resampler">The sizes and the filter.</param>
        /// <param name="plane">Has one value for each pixel, or four side by side.</param>
        public Scan(Resampler resampler, FloatPlane plane)
        {
            (_resampler, _plane, _channels) = (resampler, plane, plane.Width == resampler._from.Width ? 1 : Image.Rgba);
            plane.Size.Require(resampler._from with { Width = _channels * resampler._from.Width });
            (_length, _starts) = (_channels * resampler._to.Width, new int[resampler._down.Count]);
            int floats = ((1 + _starts.Length) * _length) + plane.Width + Vector256<float>.Count;
            _memory = ArrayPool<byte>.Shared.Rent(floats * sizeof(float));
        }

        /// <summary>The row that was last moved to.</summary>
        public Span<float> Row => Rows[.._length];

        private Span<float> Rows => MemoryMarshal.Cast<byte, float>(_memory.AsSpan());

        /// <summary>Moves to a row that is not above the last.</summary>
        public unsafe void MoveTo(int y)
        {
            ResampleTaps down = _resampler._down;
            for (int i = 0, row = down.Firsts[y]; i < _starts.Length; i++, row++)
            {
                _starts[i] = (1 + (row % _starts.Length)) * _length;
                if (row >= _next)
                {
                    Span<float> copy = Rows[((1 + _starts.Length) * _length)..];
                    _plane.Row(row).CopyTo(copy);
                    fixed (float* from = copy, to = Rows.Slice(_starts[i], _length))
                    {
                        FilterAcross(from, _resampler._across, _channels, to);
                    }

                    _next = row + 1;
                }
            }

            LinearFilter.WeightedSum<float>(Rows, _starts, down.Weights.AsSpan(y * down.Count, down.Count), Row);
        }

        public void Dispose() => ArrayPool<byte>.Shared.Return(_memory);
    }
}
