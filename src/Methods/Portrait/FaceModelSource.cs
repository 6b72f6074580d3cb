using Likewise.Engine;
using Likewise.StyleBlit;

namespace Likewise.Methods.Portrait;

/// <summary>The face model to use: the built-in one, unless a file of OpenCV's, of dlib's or of their conversion is named.</summary>
public sealed record FaceModelSource
{
    public const string CompactVariable = "LIKEWISE_FACE_MODEL";
    public const string CascadeVariable = "LIKEWISE_FACE_CASCADE";
    public const string PredictorVariable = "LIKEWISE_FACE_PREDICTOR";

    private static readonly Lock Loading = new();
    private static (string Key, FaceModel Model)? _loaded;

    private readonly string? _cascade = Variable(CascadeVariable);
    private readonly string? _predictor = Variable(PredictorVariable);

    /// <summary>A compact model, which is used in place of the other two files.</summary>
    public string? Compact { get; init; } = Variable(CompactVariable);

    /// <summary>OpenCV's cascade. If only the predictor is named, it is where Debian puts it.</summary>
    public string Cascade
    {
        get => _cascade ?? "/usr/share/opencv4/haarcascades/haarcascade_frontalface_alt2.xml";
        init => _cascade = value;
    }

    /// <summary>dlib's predictor. If only the cascade is named, it is where Debian puts it.</summary>
    public string Predictor
    {
        get => _predictor ?? "/usr/share/dlib/shape_predictor_68_face_landmarks.dat";
        init => _predictor = value;
    }

    /// <summary>Where the conversion of those two is kept. It may be null, or not writable.</summary>
    public string? CacheFolder { get; init; } = UsersCacheFolder();

    internal bool IsBuiltIn => (Compact ?? _cascade ?? _predictor) is null;

    /// <summary>The model, which is read once in a process and converted once on a machine.</summary>
    /// <exception cref="InvalidDataException">There is no usable model. The message says what to install or set.</exception>
    public FaceModel Load()
    {
        if (IsBuiltIn)
        {
            return FaceModel.Default;
        }

        lock (Loading)
        {
            try
            {
                string key = Key();
                _loaded = _loaded?.Key == key ? _loaded : (key, Compact is null ? ConvertOnce(key) : Read(Compact));
                return _loaded.Value.Model;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
            {
                throw new InvalidDataException(Remedy(error), error);
            }
        }
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static string? UsersCacheFolder()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string root = Variable("XDG_CACHE_HOME") ?? (OperatingSystem.IsWindows()
            ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache"));
        return Path.IsPathRooted(root) ? Path.Combine(root, "likewise") : null;
    }

    private static FaceModel Read(string path)
    {
        using FileStream file = File.OpenRead(path);
        return FaceModel.Load(file);
    }

    // Other processes see the whole file or none. Without a cache, each process converts for itself.
    private static void TryToCache(FaceModel model, string path)
    {
        string partial = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using (FileStream file = File.Create(partial))
            {
                model.Save(file);
            }

            File.Move(partial, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    /// <summary>Changes when a file is replaced.</summary>
    private string Key()
    {
        IEnumerable<FileInfo> files = (Compact is null ? [Cascade, Predictor] : new[] { Compact }).Select(path => new FileInfo(path));
        string facts =
            string.Join('\n', files.Select(file => $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}").Append(CacheFolder));

        // Not a cryptographic hash, whose library takes a tenth of a photo's time to load.
        ulong hash = 0;
        foreach (char letter in facts)
        {
            hash = PositionHash.Of(hash, letter);
        }

        return $"{hash:x16}";
    }

    private FaceModel ConvertOnce(string key)
    {
        string? cached = CacheFolder is null ? null : Path.Combine(CacheFolder, $"{key}.lwfaces");
        try
        {
            if (File.Exists(cached))
            {
                return Read(cached);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            // A damaged copy, or one from a later release, is made again.
        }

        using FileStream cascade = File.OpenRead(Cascade), predictor = File.OpenRead(Predictor);
        FaceModel model = FaceModel.Convert(cascade, predictor);
        if (cached is not null)
        {
            TryToCache(model, cached);
        }

        return model;
    }

    private string Remedy(Exception error)
    {
        string cause = error is InvalidDataException
            ? error.Message
            : Compact is null ? "The face models are not installed." : "The file cannot be read.";
        return Compact is not null
            ? $"{cause} Set {CompactVariable} to a file made by `likewise face-model`, or unset it for the built-in model"
            : $"{cause} Run `apt-get install opencv-data libdlib-data`, or set {CascadeVariable} to haarcascade_frontalface_alt2.xml and "
                + $"{PredictorVariable} to shape_predictor_68_face_landmarks.dat, or set {CompactVariable} to a compact model, "
                + "or unset all three for the built-in model";
    }
}
