using System.Numerics;
using System.Runtime.InteropServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelLanes;

namespace Likewise.Engine.Artistic.Strokes;

/// <summary>
/// Draws the subject's forms from a <see cref="StrokeSheet"/>, with the shared patch search. Each level searches less of the picture
/// with smaller patches, so broad strokes stay whole wherever they are enough.
/// </summary>
internal sealed class StrokePainter
{
    private const int LargestPatch = 7;

    // The sheet's shade is blurred by this many pixels, so that the grain of the paint is not taken for form.
    private const double GrainSigma = 1.5;

    // In cells.
    private const double DirectionSigma = 1.5;

    // For each pixel of a patch: the most that the use of one piece of paint may cost.
    private const int UniformityLimit = 600;

    private readonly Subject _subject;
    private readonly Arena _arena;
    private readonly FeatureMap _source, _target;
    private readonly Image _wanted, _offered;
    private readonly Weights _weights;
    private readonly ulong _seed;

    private StrokePainter(Image sheet, float usualContrast, Subject subject, ArtisticOptions options, Compute compute)
    {
        (_subject, _weights, _seed) = (subject, Weights.Of(options), (ulong)options.Seed);
        FloatPlane luminance = Planes.Luminance(sheet, compute);
        _offered = StrokeCost.MarksOf(sheet, new(luminance, DirectionSigma, compute), usualContrast, compute);
        _wanted = StrokeCost.MarksOf(subject, compute);
        _arena = new(FeatureMap.PyramidBytes(sheet.Size, 4) + FeatureMap.PyramidBytes(subject.Underpainting.Size, 4));
        (_source, _target) = (new(sheet.Size, 4, LargestPatch, _arena), new(subject.Underpainting.Size, 4, LargestPatch, _arena));
        Encode(sheet, Blur.Gaussian(luminance, GrainSigma, compute), _source, compute);
    }

    /// <summary>A picture of the subject's size, which holds only where <see cref="FormMap.Drawn"/> is above 0.</summary>
    public static Image Draw(Image painting, Subject subject, ArtisticOptions options, Compute compute)
    {
        var cutter = new StrokeSheet(painting, subject, compute);
        Image sheet = cutter.Cut(options.Quality, (ulong)options.Seed);
        var painter = new StrokePainter(sheet, cutter.UsualContrast, subject, options, compute);
        Size size = subject.Underpainting.Size;
        Level[] levels = Plan(subject.Forms, options.Quality);
        PyramidLevel finest = CoarseToFine.Run<PyramidLevel>(
            Array.ConvertAll(levels, level => level.Effort(size)),
            (index, coarser) => painter.Start(levels[index], coarser, compute),
            compute);

        // The mean of every patch over a pixel would blur the strokes, so only their middles vote.
        var middles = new MatchField(size, sheet.Size, patchSize: 3, finest.Field.Step);
        middles.Inherit(finest.Field, halvings: 0, compute);
        painter._arena.Reset();
        return Voter.Paint(middles, FeatureMap.Of(sheet, middles.PatchSize, compute, painter._arena), sheet.Channels, compute);
    }

    private static Level[] Plan(FormMap forms, Quality quality)
    {
        var (broad, fine) = quality switch { Quality.Draft => (1, 1), Quality.Best => (6, 4), _ => (3, 2) };
        return
        [
            new(forms.Drawn, Halvings: 2, PatchSize: 5, Step: 2, broad, FarAbove: 0, Uniformity: 20, Direction: 0.04f) { IsFresh = true },
            new(forms.Drawn, Halvings: 1, LargestPatch, Step: 2, broad, FarAbove: 1.5, Uniformity: 20, Direction: 0.04f),
            new(forms.Detail, Halvings: 0, LargestPatch, Step: 3, fine, FarAbove: 1.5, Uniformity: 6, Direction: 0.04f),
            new(forms.Features, Halvings: 0, PatchSize: 5, Step: 2, Rounds: 1, FarAbove: 0.7, Uniformity: 0, Direction: 0.01f)
            {
                IsFresh = true,
            },
        ];
    }

    private PyramidLevel Start(Level level, PyramidLevel? coarser, Compute compute)
    {
        bool isFullSize = level.Halvings == 0;
        if (level.IsFresh)
        {
            Encode(_subject.Underpainting, _subject.Shade, _target, compute);
        }

        FeatureMap target = isFullSize ? _target : _target.Shrink(level.Halvings, compute);
        FeatureMap source = isFullSize ? _source : _source.Shrink(level.Halvings, compute);
        var field = new MatchField(target.Size, source.Size, level.PatchSize, level.Step);
        if (coarser is null)
        {
            field.Randomize(_seed, compute);
        }
        else
        {
            field.Inherit(coarser.Field, halvings: coarser.Field.Target == field.Target ? 0 : 1, compute);
        }

        var searcher = new Searcher(target, source, field);
        searcher.LimitCells(SearchedCells(level, field));
        int area = level.PatchSize * level.PatchSize;
        var search = new SearchPass
        {
            Seed = PositionHash.Of(_seed, level.Halvings, level.PatchSize),
            NearRadius = isFullSize ? 2 : 4,
            FarAbove = level.FarAbove,
            SettledBelow = coarser is null ? 0 : 0.7,
            Uniformity = level.Uniformity * area,
            UniformityLimit = UniformityLimit * area,
        };
        var cost = new StrokeCost(_wanted, _offered, level.Halvings, level.PatchSize, level.Direction * _weights.Direction);
        return new(searcher, styleChannels: 1, search, cost);
    }

    private static byte[] SearchedCells(Level level, MatchField field)
    {
        byte[] cells = new byte[field.Columns * field.Rows];
        int pitch = field.Step << level.Halvings;

        // The coarse levels search all that may show.
        float least = level.Halvings == 0 ? 0.3f : 0;
        for (int row = 0, i = 0; row < field.Rows; row++)
        {
            Span<float> shares = level.Where.Row(row * pitch / CellMeans.Cell);
            for (int column = 0; column < field.Columns; column++, i++)
            {
                cells[i] = shares[column * pitch / CellMeans.Cell] > least ? (byte)1 : (byte)0;
            }
        }

        return cells;
    }

    /// <summary>Four bytes a pixel: the luminance, which the vote repaints, and then I, the shade and Q as guides.</summary>
    private void Encode(Image picture, FloatPlane shade, FeatureMap map, Compute compute)
    {
        compute.ForEachRow(picture.Width, picture.Height, y =>
        {
            var (paint, form, tint, _) = _weights;
            Span<uint> pixels = picture.Words(y), features = MemoryMarshal.Cast<byte, uint>(map.Row(y));
            Span<float> shades = shade.Row(y);
            for (int x = 0; x < pixels.Length; x += Vector<int>.Count)
            {
                Vector<int> colors = Load(pixels, x);
                Yiq.TintOf(colors, out Vector<float> i, out Vector<float> q);
                Vector<float> gray = new(128);
                Vector<int> tints = (Levels((tint * i) + gray) << 8) | (Levels((tint * q) + gray) << 24);
                Store(Levels(paint * Luma.Of(colors)) | (Levels(form * Load(shades, x)) << 16) | tints, features, x);
            }

            map.ReplicateBorder(y);
        });
    }

    /// <summary>One level of the pyramid. Its uniformity, and the weight of its <see cref="StrokeCost"/>, are for each pixel.</summary>
    private sealed record Level(
        FloatPlane Where, int Halvings, int PatchSize, int Step, int Rounds, double FarAbove, int Uniformity, float Direction)
    {
        /// <summary>Whether it first searches against the underpainting itself, and not against the paint so far.</summary>
        public bool IsFresh { get; init; }

        public LevelEffort Effort(Size size) => new(size.InSquares(Step << Halvings).Area, Rounds, OpeningPasses: IsFresh ? 2 : 0);
    }

    /// <summary>The scales of the features, and of <see cref="StrokeCost"/>, as the options change them from their usual ones.</summary>
    private sealed record Weights(float Paint, float Form, float Tint, float Direction)
    {
        public static Weights Of(ArtisticOptions options)
        {
            var usual = new ArtisticOptions();
            double Share(Func<ArtisticOptions, double> weight) =>
                weight(options) / options.TotalWeight / (weight(usual) / usual.TotalWeight);
            float Scale(double atUsual, double share) => (float)Math.Min(1, atUsual * Math.Sqrt(share));
            return new(
                Scale(0.8, options.Coherence / usual.Coherence),
                Scale(0.8, Share(each => each.LuminanceWeight + each.BlurWeight)),
                Scale(0.55, Share(each => each.HueWeight + each.SaturationWeight)),
                (float)Math.Sqrt(Share(each => each.EdgeWeight)));
        }
    }
}
