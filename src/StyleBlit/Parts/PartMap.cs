namespace Likewise.StyleBlit;

/// <summary>The parts of a portrait. Each value is its place in a vector of shares, and but for the last its colour channel.</summary>
internal enum Part
{
    Hair,
    Skin,
    Clothes,
    Background,
}

/// <summary>Parts as a picture: hair is red, skin green, clothes blue and the background black. Mixed colours are soft borders.</summary>
/// <param name="Picture">The colours, at any size.</param>
/// <param name="FromUpright">Where a pixel of the portrait lies in it.</param>
internal sealed record PartMap(Picture Picture, Similarity FromUpright)
{
    /// <summary>The share of each <see cref="Part"/> in a colour. One that is nearly pure counts as pure, whatever its shade.</summary>
    [MethodImpl(Kernel.Inline)]
    public static Vector4 Shares(uint color)
    {
        Vector4 parts = Kernel.Clamp(((Rgba.Unpack(color) - new Vector4(64, 64, 64, 255)) / 128).AsVector128(), 1).AsVector4();
        float sum = parts.X + parts.Y + parts.Z;
        return sum > 1 ? parts / sum : parts with { W = 1 - sum };
    }

    [MethodImpl(Kernel.Inline)]
    public static uint Color(Vector4 shares) => Rgba.Pack(shares * 255) | Rgba.Opaque;

    [MethodImpl(Kernel.Inline)]
    public Vector4 At(Vector2 upright)
    {
        Vector2 place = FromUpright.Apply(upright);
        return Shares(Picture.Nearest((int)(place.X + 0.5f), (int)(place.Y + 0.5f)));
    }
}
