using System.Runtime.InteropServices;
using System.Text;
using Likewise.Engine.Pixels;
using Likewise.Media.Video;

namespace Likewise.Media.Stills;

/// <summary>
/// Reads an EXR's light at full depth, which ImageMagick would cut to 8 bits while it is still linear. It calls the C interface of the
/// OpenEXR within ImageMagick's library (ImfCRgbaFile.h), which its builds for Windows do not export. There ffmpeg reads it.
/// </summary>
internal static unsafe class OpenExr
{
    private const int BandPixels = 1 << 18;

    private static readonly nint Library = NativeLibrary.Load(
        $"Magick.Native-Q8-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}.dll",
        typeof(ImageMagick.MagickImage).Assembly, searchPath: null);

    /// <summary>Each half's value as a signal of 16 bits, cut off at white.</summary>
    private static readonly ushort[] Signals = Tabulate();

    public static bool IsAvailable => NativeLibrary.TryGetExport(Library, "ImfOpenInputFile", out _);

    /// <summary>Fills the image with the display window, which is transparent outside the data window.</summary>
    public static void Read(Stream content, ColorEncoding encoding, Image image)
    {
        using var scratch = new ScratchFolder();
        nint file;
        fixed (byte* name = Encoding.UTF8.GetBytes(PathOf(content, scratch) + '\0'))
        {
            file = ((delegate* unmanaged<byte*, nint>)Export("ImfOpenInputFile"))(name);
        }

        Require(file != 0);
        try
        {
            ReadBands(file, encoding, image);
        }
        finally
        {
            _ = ((delegate* unmanaged<nint, int>)Export("ImfCloseInputFile"))(file);
        }
    }

    /// <summary>For a file that is known to be whole, since ffmpeg passes over damaged rows in silence.</summary>
    public static void ReadWithFfmpeg(Stream content, ColorEncoding encoding, Image image)
    {
        using var scratch = new ScratchFolder();
        string path = PathOf(content, scratch);
        string[] arguments =
        [
            "-nostdin", "-v", "error", "-xerror", "-protocol_whitelist", "file", "-f", "exr_pipe", "-i", $"file:{path}", "-frames:v", "1",
            "-vf", $"scale={Ffmpeg.ExactScaling}", "-pix_fmt", "rgba64le", "-f", "rawvideo", "pipe:1",
        ];
        int rows = 0;
        Tool.Ffmpeg.Read(FileType.Exr, arguments, Ffmpeg.AllowanceFor(image.Size, 1), ReadRows, _ => { }, CancellationToken.None);
        Require(rows == image.Height);

        void ReadRows(Stream output)
        {
            Span<ushort> row = new ushort[image.Width * Image.Rgba];
            Span<byte> bytes = MemoryMarshal.AsBytes(row);
            while (rows < image.Height && output.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length)
            {
                Unpremultiply(row);
                encoding.ToSrgb(row, image.Row(rows++));
            }
        }
    }

    private static string PathOf(Stream content, ScratchFolder scratch)
    {
        if (content is FileStream file)
        {
            return file.Name;
        }

        using FileStream copy = File.Create(scratch["picture.exr"]);
        content.Position = 0;
        content.CopyTo(copy);
        return copy.Name;
    }

    private static void ReadBands(nint file, ColorEncoding encoding, Image image)
    {
        Window shown = WindowOf(file, "ImfHeaderDisplayWindow"), data = WindowOf(file, "ImfHeaderDataWindow");
        Require(shown.Size == image.Size && data.Size.ShortSide > 0);
        Array.Clear(image.Pixels);
        int left = Math.Max(shown.Left, data.Left), right = Math.Min(shown.Right, data.Right), width = data.Size.Width;
        int bottom = Math.Min(shown.Bottom, data.Bottom), rows = Math.Max(1, BandPixels / width);
        ushort[] band = new ushort[checked(rows * width * Image.Rgba)];
        fixed (ushort* halves = band)
        {
            for (int top = Math.Max(shown.Top, data.Top); top <= bottom && left <= right; top += rows)
            {
                // The library addresses a pixel by its place in the picture, so the origin lies outside the band.
                int last = Math.Min(bottom, top + rows - 1);
                ushort* origin = halves - ((data.Left + ((long)top * width)) * Image.Rgba);
                var setFrameBuffer = (delegate* unmanaged<nint, ushort*, nuint, nuint, int>)Export("ImfInputSetFrameBuffer");
                Require(setFrameBuffer(file, origin, 1, (nuint)width) != 0);
                Require(((delegate* unmanaged<nint, int, int, int>)Export("ImfInputReadPixels"))(file, top, last) != 0);
                for (int y = top; y <= last; y++)
                {
                    Span<ushort> row = band.AsSpan((((y - top) * width) + left - data.Left) * Image.Rgba, (right - left + 1) * Image.Rgba);
                    foreach (ref ushort half in row)
                    {
                        half = Signals[half];
                    }

                    Unpremultiply(row);
                    encoding.ToSrgb(row, image.Row(y - shown.Top).Slice((left - shown.Left) * Image.Rgba, row.Length));
                }
            }
        }
    }

    // An EXR's colours are multiplied by its alpha.
    private static void Unpremultiply(Span<ushort> pixels)
    {
        for (; !pixels.IsEmpty; pixels = pixels[Image.Rgba..])
        {
            uint alpha = pixels[3];
            for (int c = 0; c < 3; c++)
            {
                uint light = pixels[c];
                pixels[c] = (ushort)(alpha is 0 or ushort.MaxValue ? light : Math.Min(ushort.MaxValue, light * ushort.MaxValue / alpha));
            }
        }
    }

    private static ushort[] Tabulate()
    {
        ushort[] signals = new ushort[1 << 16];
        for (int bits = 0; bits < signals.Length; bits++)
        {
            float light = (float)BitConverter.UInt16BitsToHalf((ushort)bits);
            signals[bits] = (ushort)(light > 0 ? (Math.Min(light, 1) * ushort.MaxValue) + 0.5f : 0);
        }

        return signals;
    }

    private static Window WindowOf(nint file, string function)
    {
        int left, top, right, bottom;
        nint header = ((delegate* unmanaged<nint, nint>)Export("ImfInputHeader"))(file);
        ((delegate* unmanaged<nint, int*, int*, int*, int*, void>)Export(function))(header, &left, &top, &right, &bottom);
        return new(left, top, right, bottom);
    }

    private static nint Export(string name) => NativeLibrary.GetExport(Library, name);

    private static void Require(bool succeeded)
    {
        if (!succeeded)
        {
            throw FileType.Exr.TruncatedOrDamaged();
        }
    }

    /// <summary>All four edges are inside it.</summary>
    private readonly record struct Window(int Left, int Top, int Right, int Bottom)
    {
        public Size Size => new(Right - Left + 1, Bottom - Top + 1);
    }
}
