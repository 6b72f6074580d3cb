namespace Likewise.StyleBlit;

/// <summary>A function that is straight between its knots, and level beyond them.</summary>
internal sealed class Curve
{
    private readonly (float Start, float Steepness, float Rise)[] _pieces;
    private float _first;

    public Curve(int knots) => _pieces = new (float, float, float)[knots - 1];

    public Curve(ReadOnlySpan<float> knots, ReadOnlySpan<float> values)
        : this(knots.Length) => Set(knots, values);

    /// <summary>Gives it as many other knots, which must rise.</summary>
    public void Set(ReadOnlySpan<float> knots, ReadOnlySpan<float> values)
    {
        _first = values[0];
        for (int i = 0; i < _pieces.Length; i++)
        {
            _pieces[i] = (knots[i], 1 / (knots[i + 1] - knots[i]), values[i + 1] - values[i]);
        }
    }

    public float At(float place) => At(new Vector<float>(place))[0];

    [MethodImpl(Kernel.Inline)]
    public Vector<float> At(Vector<float> places)
    {
        var sum = new Vector<float>(_first);
        foreach (var (start, steepness, rise) in _pieces)
        {
            sum += Kernel.Saturate((places - new Vector<float>(start)) * steepness) * rise;
        }

        return sum;
    }
}
