namespace Likewise.StyleBlit;

/// <summary>Evenly spaced places in 16.16 fixed point, each kept where the pixels to its right and below are in the picture.</summary>
internal struct SampleLine(int width, int height, Vector2 start, Vector2 step)
{
    private readonly long _lastX = Math.Max(0, ((width - 1L) << 16) - 1);
    private readonly long _lastY = Math.Max(0, ((height - 1L) << 16) - 1);
    private readonly long _stepX = (long)(step.X * 65536);
    private readonly long _stepY = (long)(step.Y * 65536);
    private long _x = (long)(start.X * 65536);
    private long _y = (long)(start.Y * 65536);

    [MethodImpl(Kernel.Inline)]
    public void Next(out long x, out long y)
    {
        x = _x;
        y = _y;
        _x += _stepX;
        _y += _stepY;
        if ((ulong)x > (ulong)_lastX || (ulong)y > (ulong)_lastY)
        {
            x = x < 0 ? 0 : x < _lastX ? x : _lastX;
            y = y < 0 ? 0 : y < _lastY ? y : _lastY;
        }
    }
}
