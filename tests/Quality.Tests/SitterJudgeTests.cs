using Likewise.Quality.Drawings;
using Likewise.Quality.Scores;
using static Likewise.Quality.Drawings.PortraitDrawings;

namespace Likewise.Quality.Tests;

public sealed class SitterJudgeTests
{
    private static readonly Face Photo = Face.FindAll(Laughing.Draw()).Single();
    private static readonly Picture Painting = InDabs(Model.Draw());
    private static readonly SitterJudge Judge = new(Photo, Face.FindAll(Painting).Single());

    /// <summary>The sitter as that painter would have painted them. Shifted twice, so that its dabs are not the painting's own.</summary>
    private static readonly Picture Right = InDabs(Photo.Picture.Shifted(-37, -21)).Shifted(37, 21);

    [Fact]
    public void Likeness_tells_the_sitter_from_the_painters_model_in_any_palette()
    {
        Picture modelInSittersColors = InDabs((Model with { Skin = Laughing.Skin }).Draw());

        Assert.InRange(Judge.Likeness(Judge.CloseUp(Right)).Value, 0.7, 1);
        Assert.InRange(Judge.Likeness(Judge.CloseUp(Right.Tinted(90, 60, 20))).Value, 0.7, 1);
        Assert.InRange(Judge.Likeness(Judge.CloseUp(Painting)).Value, 0, 0.4);
        Assert.InRange(Judge.Likeness(Judge.CloseUp(modelInSittersColors)).Value, 0, 0.5);
    }

    [Fact]
    public void Strokes_tell_paint_from_a_tinted_photo_and_from_a_blur()
    {
        Assert.InRange(Judge.Strokes(Judge.CloseUp(Right)).Value, 0, 0.25);
        Assert.InRange(Judge.Strokes(Judge.CloseUp(Photo.Picture.Tinted(40, 10, -10))).Value, 0.5, 1);
        Assert.InRange(Judge.Strokes(Judge.CloseUp(Right.Blur(2))).Value, 0.5, 1);
    }

    [Fact]
    public void Features_tell_a_shifted_face()
    {
        Assert.InRange(Judge.Features(Photo.FindIn(Right)).Value, 0, 3);
        Assert.InRange(Judge.Features(Photo.FindIn(Right.Shifted(11))).Value, 8, 12);
    }

    [Fact]
    public void Expression_tells_a_lost_smile()
    {
        Picture solemn = InDabs((Laughing with { Smile = 0, MouthOpening = 0 }).Draw());

        Assert.InRange(Judge.Expression(Photo.FindIn(Right)).Value, 0, 1.5);
        Assert.InRange(Judge.Expression(Photo.FindIn(solemn)).Value, 4, SitterJudge.LostFace - 1);
    }

    [Fact]
    public void A_result_without_a_face_scores_as_lost()
    {
        Face? found = Photo.FindIn(new(Right.Width, Right.Height));

        Assert.Equal(SitterJudge.LostFace, Judge.Features(found).Value);
        Assert.Equal(SitterJudge.LostFace, Judge.Expression(found).Value);
    }

    [Fact]
    public void Tone_tells_the_sitters_own_skins_from_one_skin_for_all()
    {
        Sitter[] sitters = [Laughing, Bearded, Frowning];
        double[] Lightness(Func<Sitter, Picture> draw) =>
            [.. sitters.Select(sitter => SitterJudge.SkinLightness(Judge.CloseUp(draw(sitter))))];
        double[] own = Lightness(sitter => sitter.Draw());

        Assert.Equal(1, SitterJudge.Tone(own, Lightness(sitter => InDabs(sitter.Draw()))).Value, 0.1);
        Assert.Equal(0, SitterJudge.Tone(own, Lightness(sitter => InDabs((sitter with { Skin = Model.Skin }).Draw()))).Value, 0.1);
    }
}
