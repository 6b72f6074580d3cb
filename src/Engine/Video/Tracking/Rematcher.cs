using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video.Tracking;

/// <summary>
/// Guided synthesis for the anchors that the flow has failed: revealed, stray, off the key, or no longer alike. A coarse level,
/// whose patches are wide enough to tell an eye from an ear, proposes matches to the lattice's own level.
/// </summary>
internal sealed class Rematcher
{
    private const int Step = AnchorField.Step;

    /// <summary>Above this error an anchor is searched every few frames, and in every frame once that is urgent.</summary>
    private const float TolerableError = 80;

    /// <summary>The error at which a replaced match vanishes twice as fast: a blink must not linger.</summary>
    private const float GlaringError = 2000;

    // Paint that fits better than this is never taken for a stray: in black and white, where much fits by chance, and in colour.
    private const float GrayStrayError = 20;
    private const float ColorStrayError = 120;

    /// <summary>In cells: how far along its row a stray looks for paint of its own side.</summary>
    private const int StrayReach = 7;

    private readonly Image _key;
    private readonly Things _things;
    private readonly byte[] _thingLevels;
    private readonly GuideEncoder _encoder;
    private readonly RematchLevel _fine;
    private readonly RematchLevel _coarse;
    private readonly float _strayError;
    private readonly ulong _seed;
    private readonly int _patience;
    private readonly int _farSamples;
    private readonly int _finePasses;

    /// <param name="size">The size of the footage.</param>
    /// <param name="key">The premultiplied painting, at the size of <paramref name="source"/>.</param>
    /// <param name="source">The frame that it was painted on.</param>
    /// <param name="things">What in the key is a thing.</param>
    /// <param name="options">The guides' weights and the effort.</param>
    /// <param name="compute">The threads to use.</param>
    public Rematcher(Size size, Image key, Footage source, Things things, VideoOptions options, Compute compute)
    {
        (_key, _things, _encoder, _seed) = (key, things, new(options, source), (ulong)options.Seed);
        (_patience, _farSamples, _finePasses) = options.Quality switch
        {
            Quality.Draft => (8, 4, 2),
            Quality.Normal => (4, 8, 2),
            _ => (2, 14, 4),
        };
        var features = new FeatureMap(key.Size.Halved(1), GuideEncoder.Channels, RematchLevel.PatchSize);
        _encoder.EncodeScene(source, Vector4.One, features, compute);
        compute.For(features.Size.Height, row => _encoder.EncodePaint(key, [], features, row));
        _fine = new(size.Halved(1), features, _encoder.PositionCost);
        _coarse = new(size.Halved(2), features.Shrink(1, compute), _encoder.PositionCost);
        _strayError = FastMath.Lerp(GrayStrayError, ColorStrayError, _encoder.Colorfulness);
        _thingLevels = new byte[features.Size.Area];
        Moved = new byte[_fine.Active.Length];
    }

    /// <summary>Nonzero for each anchor that the last run gave a new match.</summary>
    public byte[] Moved { get; }

    public void Run(Footage frame, Vector4 exposure, AnchorField field, int round, Compute compute)
    {
        int rowCost = 8 * field.Columns;
        _encoder.EncodeScene(frame, exposure, _fine.Target, compute);
        compute.ForRows(rowCost, field.Rows, (first, end) => Start(field, round, first, end));
        _fine.Source.ShrinkInto(_coarse.Source, 1, compute);
        _fine.Target.ShrinkInto(_coarse.Target, 1, compute);

        var pass = new SearchPass { Seed = PositionHash.Of(_seed, round), NearRadius = 8, FarSamples = _farSamples };
        if (_key.Width > field.Size.Width)
        {
            compute.ForRows(rowCost, _coarse.Field.Rows, (first, end) =>
                _coarse.TryTwins(pass.Seed, _farSamples, first, end, compute.VectorWidth));
        }

        _coarse.Search(pass, compute);
        _coarse.Search(pass with { Number = 1, FarSamples = 0 }, compute);
        compute.ForRows(rowCost, field.Rows, Propose);
        for (int number = 0; number < _finePasses; number++)
        {
            _fine.Search(pass with { Number = number, NearRadius = 2, FarSamples = number == 0 ? _farSamples / 3 : 0 }, compute);
            if (number == 0)
            {
                compute.ForRows(rowCost, field.Rows, (first, end) => _fine.KeepBetterPriors(first, end, compute.VectorWidth));
            }
        }

        compute.ForRows(rowCost, field.Rows, (first, end) => Commit(field, first, end));
    }

    private void Start(AnchorField field, int round, int first, int end)
    {
        Vector2 last = new(field.Columns - 1, field.Rows - 1);
        for (int row = first; row < end; row++)
        {
            Span<Anchor> anchors = field.Row(row);
            int width = _fine.Source.Size.Width;
            _encoder.RenewThings(_things.InKey.Row(row), _thingLevels.AsSpan(row * width, width), _fine.Source, row);
            _encoder.AddThings(anchors, _fine.Target, row);

            // The carried matches give the last frame as the flow has warped it, without resampling it again and again.
            _encoder.EncodePaint(_key, anchors, _fine.Target, row);
            for (int column = 0; column < anchors.Length; column++)
            {
                ref Anchor anchor = ref anchors[column];
                Vector2 place = new Vector2(column, row) + (anchor.Offset / Step);
                Vector2 home = FastMath.Clamp(place + (anchor.Home / Step), default, last);
                bool offKey = !AnchorField.IsWithin(place * Step, _key.Size), loose = offKey || anchor.IsRevealed;

                // Blocks take turns, each wide enough for a good match to spread.
                bool hasTurn = ((round + (column >> 4) + (2 * (row >> 4))) & (_patience - 1)) == 0;
                bool active = offKey || (!anchor.IsSteady && (loose || anchor.Error > (hasTurn ? TolerableError : Anchor.UrgentError)));
                if (anchor.Error > _strayError && _things.IsStray(anchor, place * Step))
                {
                    active = true;
                    ForgetStrayPaint(anchors, column, row);
                }

                var prior = new Prior(
                    (short)FastMath.Round(place.X), (short)FastMath.Round(place.Y),
                    (short)FastMath.Round(home.X), (short)FastMath.Round(home.Y), loose);
                _fine.Start(column, row, prior, active);
                if (((column | row) & 1) == 0)
                {
                    prior = new((short)((prior.X + 1) >> 1), (short)((prior.Y + 1) >> 1),
                        (short)(prior.HomeX >> 1), (short)(prior.HomeY >> 1), loose);
                    _coarse.Start(column >> 1, row >> 1, prior, active);
                }
            }
        }
    }

    /// <summary>The temporal guide would hold a stray to its paint, so it gets that of the nearest anchor on its own side.</summary>
    private void ForgetStrayPaint(ReadOnlySpan<Anchor> anchors, int column, int row)
    {
        for (int i = 2; i < 2 * (StrayReach + 1); i++)
        {
            int other = column + (i % 2 == 0 ? i / 2 : -i / 2);
            if ((uint)other < anchors.Length && Math.Abs(anchors[other].Thing - anchors[column].Thing) < 0.5f
                && !_things.IsStray(anchors[other], (new Vector2(other, row) * Step) + anchors[other].Offset))
            {
                GuideEncoder.CopyPaint(_fine.Target, row, other, column);
                return;
            }
        }
    }

    private void Propose(int first, int end)
    {
        for (int row = first; row < end; row++)
        {
            for (int column = 0; column < _fine.Field.Columns; column++)
            {
                int parent = ((row >> 1) * _coarse.Field.Columns) + (column >> 1);
                if (_coarse.Active[parent] != 0 && _coarse.Field[column >> 1, row >> 1] is var (x, y)
                    && !_coarse.Priors[parent].Holds(x, y))
                {
                    _fine.Field[column, row] = ((2 * x) + (column & 1), (2 * y) + (row & 1));
                    _fine.Active[(row * _fine.Field.Columns) + column] = 1;
                }
            }
        }
    }

    private void Commit(AnchorField field, int first, int end)
    {
        for (int row = first; row < end; row++)
        {
            for (int column = 0, cell = row * field.Columns; column < field.Columns; column++, cell++)
            {
                Moved[cell] = 0;
                if (_fine.Active[cell] == 0)
                {
                    continue;
                }

                ref Anchor anchor = ref field.Anchors[cell];
                Prior prior = _fine.Priors[cell];
                var (x, y) = _fine.Field[column, row];
                Vector2 place = new Vector2(x, y) * Step, jump = place - (new Vector2(column, row) * Step) - anchor.Offset;
                if (!prior.Holds(x, y) || !AnchorField.IsWithin(place - jump, _key.Size))
                {
                    float glare = anchor.Error / GlaringError;
                    anchor.Jump(jump, prior.IsLoose || _things.IsStray(anchor, place - jump) ? 0 : 1 / (1 + (glare * glare)));
                    anchor.Home = (new Vector2(prior.HomeX, prior.HomeY) * Step) - place;
                    Moved[cell] = 1;
                }
            }
        }
    }
}
