using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance;

/// <summary>
/// A picture's colours, with a map from 0 to 255 where its alpha would be, so that one vote or resize carries both.
/// <typeparamref name="TMap"/> says what the map means.
/// </summary>
internal sealed record MappedPicture<TMap>(Image Packed)
    where TMap : class
{
    /// <summary>From an RGBA picture, whose alpha is dropped, and a map of any size.</summary>
    public MappedPicture(Image picture, FloatPlane map, float scale, Compute compute)
        : this(picture.Clone()) => Planes.Store(Resampler.Resize(map, picture.Size, compute), Packed, 3, compute, scale);

    public Size Size => Packed.Size;

    public byte MapAt(int x, int y) => Packed[x, y, 3];

    public FloatPlane Map(Compute compute) => Planes.Channel(Packed, 3, compute);

    public MappedPicture<TMap> Resize(Size size, Compute compute) => new(Resampler.Resize(Packed, size, compute));
}

/// <summary>How rough the photo is around a pixel.</summary>
internal interface IRoughness;

/// <summary>ε of Okura et al. 2015: how badly recolouring fails.</summary>
internal interface IPredictedError;

/// <summary>How much of a pixel texture transfer must leave alone.</summary>
internal interface IProtection;

/// <summary>How much of a pixel was synthesized.</summary>
internal interface IRepainted;
