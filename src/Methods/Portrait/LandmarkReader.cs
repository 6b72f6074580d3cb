using Likewise.Engine.Pixels;
using Likewise.Engine.Portrait;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using Likewise.StyleBlit;

namespace Likewise.Methods.Portrait;

/// <summary>Gets a request's landmarks from its files, or else from the face model.</summary>
internal sealed class LandmarkReader(MethodRequest request, InputReader reader)
{
    private const int MaxFileBytes = 1 << 20;

    public FaceLandmarks OfPainting(Image painting) => reader.OncePerBatch(
        "model's face", () => Faces(PortraitFields.Style, painting, PortraitFields.StyleLandmarks, new() { MaxFaces = 1 })[0]);

    /// <summary>The faces of a picture, the largest first unless a file gives their order.</summary>
    public FaceLandmarks[] Faces(InputSpec input, Image picture, InputSpec landmarks, FaceDetectorOptions options)
    {
        if (request.OptionalFile(landmarks) is { } file)
        {
            return Read(file, picture.Size, options.MaxFaces);
        }

        if (FaceFinder.Find(picture, options, reader.Compute) is not [_, ..] faces)
        {
            throw InputReader.Refusal(
                request.File(input),
                $"no face was found; use a picture of a face from the front or in a three-quarter view, or give {landmarks.Name}");
        }

        return faces;
    }

    private static FaceLandmarks[] Read(FormFile file, Size picture, int most)
    {
        FaceLandmarks[] faces;
        try
        {
            if (new FileInfo(file.Path).Length > MaxFileBytes)
            {
                throw new FormatException("It is too large to be a text file of landmarks.");
            }

            faces = FaceLandmarks.Parse(File.ReadAllText(file.Path));
        }
        catch (FormatException error)
        {
            throw InputReader.Refusal(file, char.ToLowerInvariant(error.Message[0]) + error.Message[1..].TrimEnd('.'), error);
        }

        string? fault = faces.Length > most
            ? $"has {faces.Length} faces, but may have only {most}"
            : faces.Select(face => PortraitPainter.Fault(face, picture)).FirstOrDefault(fault => fault is not null);
        if (fault is not null)
        {
            throw InputReader.Refusal(file, fault);
        }

        return faces;
    }
}
