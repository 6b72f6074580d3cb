using System.Runtime.InteropServices;

namespace Likewise.Engine.Video.Tracking;

/// <summary>
/// Carries the state of tracking to another process of the same build. The same calls fill it and empty it, so a class lists its
/// state once.
/// </summary>
internal sealed class Baton
{
    private readonly MemoryStream _bytes;

    private Baton(MemoryStream bytes) => _bytes = bytes;

    public static byte[] Fill(Action<Baton> carry)
    {
        using var bytes = new MemoryStream();
        carry(new(bytes));
        return bytes.ToArray();
    }

    public static void Empty(byte[] filled, Action<Baton> carry)
    {
        using var bytes = new MemoryStream(filled, writable: false);
        carry(new(bytes));
    }

    /// <summary>Stores the values, or overwrites them with those that were stored.</summary>
    public void CarryAll<T>(Span<T> values)
        where T : unmanaged
    {
        if (_bytes.CanWrite)
        {
            _bytes.Write(MemoryMarshal.AsBytes(values));
        }
        else
        {
            _bytes.ReadExactly(MemoryMarshal.AsBytes(values));
        }
    }

    /// <summary>Stores a value and returns it, or returns the one that was stored.</summary>
    public T Carry<T>(T value)
        where T : unmanaged
    {
        CarryAll(new Span<T>(ref value));
        return value;
    }
}
