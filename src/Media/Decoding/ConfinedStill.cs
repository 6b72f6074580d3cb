using Likewise.Engine.Pixels;
using Likewise.Media.Files;
using Likewise.Media.Stills;

namespace Likewise.Media.Decoding;

/// <summary>A still that a child process decodes, which is held to the memory in its <see cref="Header"/>.</summary>
internal sealed class ConfinedStill : Still
{
    /// <summary>A file may take this many times its estimate, on top of this share of the limit.</summary>
    private const int Leeway = 10;

    private readonly Stream _content;
    private readonly MediaLimits _limits;
    private readonly Size? _vectorSize;
    private DecoderProcess? _process;
    private ImageHeader? _inChild;
    private bool _mayBeTransparent;

    /// <summary>For a still whose header has been read here. No process is needed before it is decoded.</summary>
    public ConfinedStill(Stream content, MediaLimits limits, Size? vectorSize, Still inspected)
    {
        (_content, _limits, _vectorSize) = (content, limits, vectorSize);
        (_inChild, _mayBeTransparent, StoredSize) = (inspected.Header, inspected.MayBeTransparent, inspected.Size);
    }

    /// <summary>For a still whose header only a native library can read.</summary>
    public ConfinedStill(Stream content, MediaLimits limits, CancellationToken cancellation)
    {
        (_content, _limits) = (content, limits);
        try
        {
            Open(cancellation);
        }
        catch
        {
            Dispose();
            throw;
        }

        StoredSize = _inChild!.Size;
    }

    // The pixels are in both processes.
    public override ImageHeader Header => _inChild! with
    {
        DecodingBytes = ChildBytes + (Size.Area * Image.Rgba),
        DecodingSeconds = Math.Min(_inChild.DecodingSeconds + (Size.Area * 4e-9), _limits.MaxDecodingSeconds),
    };

    public override bool MayBeTransparent => _mayBeTransparent;

    private long ChildBytes => DecoderProcess.RestingBytes + _content.Length + (_inChild?.DecodingBytes ?? _content.Length);

    private Allowance Allowance => new(
        ChildBytes,
        Math.Min(_limits.MaxDecodingSeconds, (_limits.MaxDecodingSeconds / Leeway) + (Leeway * (_inChild?.DecodingSeconds ?? 0))));

    public override void Dispose()
    {
        if (_process is not null)
        {
            // A few files' worth of garbage may be waiting for its collector.
            DecoderPool.Return(_process, DecoderProcess.RestingBytes + (4 * (_content.Length + (Size.Area * Image.Rgba))));
            _process = null;
        }

        base.Dispose();
    }

    protected override void DecodeStored(Image stored, DecodeOptions options, CancellationToken cancellation)
    {
        DecoderProcess process = _process ?? Open(cancellation);
        process.Ask(
            input => input.Write([(byte)Request.Decode, (byte)options.Color]),
            output => output.BaseStream.ReadExactly(stored.Pixels),
            options.Warn, Allowance, cancellation);
    }

    private DecoderProcess Open(CancellationToken cancellation)
    {
        // A name such as /dev/stdin means another file to another process, and a deleted file has none.
        string path = _content is FileStream file && RealPath.Of(file.Name) is var real && File.Exists(real) ? real : "";
        _process = DecoderPool.Take();
        _process.Ask(Write, Read, warn: null, Allowance, cancellation);
        return _process;

        void Write(BinaryWriter input)
        {
            input.Write((byte)Request.Open);
            input.Write(_limits.MaxMegapixels);
            input.Write(_vectorSize?.Width ?? 0);
            input.Write(_vectorSize?.Height ?? 0);
            input.Write(path);
            input.Write(path.Length > 0 ? 0 : checked((int)_content.Length));
            if (path.Length == 0)
            {
                _content.Position = 0;
                _content.CopyTo(input.BaseStream);
            }
        }

        void Read(BinaryReader output)
        {
            var header = new ImageHeader(new(output.ReadInt32(), output.ReadInt32()), output.ReadInt64(), output.ReadDouble());
            _mayBeTransparent = output.ReadBoolean();
            if (_inChild is not null && _inChild.Size != header.Size)
            {
                throw new MediaException("changed while it was read");
            }

            _inChild = header;
        }
    }
}
