using Likewise.Contracts;
using Likewise.Media;
using Likewise.Methods;
using Likewise.Methods.Portrait;
using Likewise.Methods.Requests;
using Likewise.StyleBlit;

namespace Likewise.Cli.Portrait;

internal sealed class FaceModelCommand : Command
{
    public override string Name => "face-model";

    public override string Summary => "Converts OpenCV's and dlib's face models into one compact file, for phones and servers.";

    public override string Usage => """
        likewise face-model [--cascade XML] [--predictor DAT] -o OUT

          --cascade    OpenCV's haarcascade_frontalface_alt2.xml. By default the one in Debian's opencv-data.
          --predictor  A dlib predictor of 68 landmarks. By default the one in Debian's libdlib-data, which excludes
                       commercial use, as the converted file then does too.
        """;

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        var (flags, usual) = (new Flags(arguments), new FaceModelSource());
        FormFile cascade = Input(flags, "cascade", usual.Cascade), predictor = Input(flags, "predictor", usual.Predictor);
        var destination = new Destination(flags.Require(Flags.Output));
        flags.RefuseRest();
        destination.RefuseToOverwrite([cascade, predictor], frames: []);

        using FileStream cascadeFile = Open(cascade, "opencv-data"), predictorFile = Open(predictor, "libdlib-data");
        using var scratch = new ScratchFolder();
        try
        {
            using (FileStream file = File.Create(scratch["model"]))
            {
                FaceModel.Convert(cascadeFile, predictorFile).Save(file);
            }

            cancellation.ThrowIfCancellationRequested();
            destination.Receive([new("faces.lwfaces", scratch["model"])]);
            return 0;
        }
        catch (InvalidDataException error)
        {
            // The cascade is read first.
            throw new BadInputException(
                predictorFile is { CanSeek: true, Position: 0 } ? cascade.Field : predictor.Field, error.Message, error);
        }
    }

    private static FormFile Input(Flags flags, string field, string usual)
    {
        string path = flags.Take(field) is { Length: > 0 } given ? given : usual;
        return new(field, Path.GetFullPath(path), path);
    }

    private static FileStream Open(FormFile file, string package)
    {
        try
        {
            return File.OpenRead(file.Path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                file.Field, $"{UserText.QuotePath(file.FileName)} cannot be read; name a file, or install {package}", error);
        }
    }
}
