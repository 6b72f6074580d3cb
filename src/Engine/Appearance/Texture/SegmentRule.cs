using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>Keeps matches within one segment (Okura et al. 2015, section 5), on one level.</summary>
internal sealed class SegmentRule
{
    /// <summary>The label of the example's transparent parts, which no target pixel has.</summary>
    public const byte Missing = byte.MaxValue;

    private const int Forbidden = 1 << 29;

    private readonly Image _source, _given, _target;
    private readonly List<int>?[] _pixelsOf = new List<int>?[256];

    public SegmentRule(Image source, Image target, MatchField field)
    {
        (_source, _given) = (Resampler.Nearest(source, field.Source), Resampler.Nearest(target, field.Target));
        _target = _given.Clone();

        // A patch must not even touch what is missing, unless that leaves nothing.
        Image missing = PixelMask.Where(_source.Size, i => _source.Pixels[i] == Missing);
        byte[] near = Morphology.Dilate(missing, (field.PatchSize / 2) + 1).Pixels;
        bool leavesRoom = near.Contains((byte)0);
        for (int i = 0; i < near.Length; i++)
        {
            _source.Pixels[i] |= leavesRoom ? near[i] : (byte)0;
            (_pixelsOf[_source.Pixels[i]] ??= []).Add(i);
        }
    }

    public int Penalty(int targetX, int targetY, int sourceX, int sourceY)
    {
        int found = _source[sourceX, sourceY];
        return found == _target[targetX, targetY] ? 0 : found == Missing ? Forbidden : Forbidden / 2;
    }

    /// <summary>Moves each match that breaks the rule to a random place in its segment, which a search could fail to find.</summary>
    public void Enforce(MatchField field, ulong seed, Compute compute) => field.Fill(
        (x, y) =>
        {
            var match = field[x / field.Step, y / field.Step];
            return _source[match.X, match.Y] != _target[x, y] && _pixelsOf[_target[x, y]] is { } pixels
                ? field.Pick(pixels, seed, x, y)
                : match;
        },
        compute);

    /// <summary>
    /// Lets segments follow the synthesis. Where texture is synthesized, a cell joins the segment that most of the patches
    /// around it bring there. Elsewhere it has the one that it was given.
    /// </summary>
    public void Update(MatchField field, MappedPicture<IRepainted> result, Compute compute) =>
        compute.ForRows(field.Columns, field.Rows, (first, end) => UpdateRows(field, result, first, end));

    private void UpdateRows(MatchField field, MappedPicture<IRepainted> result, int first, int end)
    {
        Span<byte> brought = stackalloc byte[9];
        for (int cell = first * field.Columns; cell < end * field.Columns; cell++)
        {
            var (row, column) = Math.DivRem(cell, field.Columns);
            int x = column * field.Step, y = row * field.Step;
            _target[x, y] = _given[x, y];
            if (result.MapAt(x, y) < 128)
            {
                continue;
            }

            for (int i = 0; i < brought.Length; i++)
            {
                int across = Math.Clamp(column + (i % 3) - 1, 0, field.Columns - 1);
                int down = Math.Clamp(row + (i / 3) - 1, 0, field.Rows - 1);
                var (sourceX, sourceY) = field[across, down];
                brought[i] = _source[
                    Math.Clamp(sourceX + x - (across * field.Step), 0, _source.Width - 1),
                    Math.Clamp(sourceY + y - (down * field.Step), 0, _source.Height - 1)];
            }

            foreach (byte label in brought)
            {
                if (label != _target[x, y] && label != Missing && brought.Count(label) > brought.Length / 2)
                {
                    _target[x, y] = label;
                }
            }
        }
    }
}
