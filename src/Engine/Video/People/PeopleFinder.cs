using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.StyleBlit;

namespace Likewise.Engine.Video.People;

/// <summary>All that video asks of the portrait library. Nothing is kept from frame to frame, so their order does not matter.</summary>
internal sealed class PeopleFinder
{
    private readonly FaceDetector _faces = new(FaceModel.Default, new() { MaxFaces = FaceDetectorOptions.MostFaces });
    private readonly PersonMask _people = new();

    /// <summary>The ends of the largest face's jaw and the tip of its nose, or null if there is none.</summary>
    public (Vector2 Left, Vector2 Nose, Vector2 Right)? LargestFace(Image picture) =>
        Faces(picture).MaxBy(face => face.EyeDistance) is { } face ? (face.Points[0], face.Points[30], face.Points[16]) : null;

    /// <summary>Fills a plane, so many times smaller than the picture, with the logit of a person.</summary>
    public void FindPeople(Image picture, FloatPlane logits, int scale) => _people.Find(
        FrameOf(picture), Faces(picture), new(new(scale, 0), new((scale - 1) / 2f)), logits.Values, logits.Width, logits.Height);

    private FaceLandmarks[] Faces(Image picture) => _faces.Detect(FrameOf(picture));

    private static ReadOnlyFrame FrameOf(Image picture) => new(new(picture.Width, picture.Height), picture.Pixels);
}
