using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using static Likewise.Engine.Appearance.Materials.Traits;

namespace Likewise.Engine.Appearance.Materials;

/// <summary>
/// Whether the source has something like a pixel. A few stray pixels of any look can be found in any photo, along its edges, so this
/// asks how much of the source is alike: a kernel estimate of its density.
/// </summary>
internal sealed class Confidence
{
    // The distance of traits from which nothing is alike.
    private const float Reach = 0.45f;

    // Greys and blues are told apart by little but lightness, roughness and side. Greens are plants in any light and on either side,
    // so their squared differences weigh this much, against 1. Only a green that is as flat as paint must find its like in roughness.
    private const float PlantChroma = 0.5f, PlantLightness = 0.15f, PlantRoughness = 0.15f, PaintRoughness = 6;

    // So that a sky, which is common and exact, does not vouch for a road.
    private const float Side = 2.5f;

    // Densities up to which a look is absent, and from which it is present. A target of another kind of place must meet the strict
    // ones, since its greys and blues are other things than the source's. Plants, and a related target, need meet only the others.
    private const float StrictlyAbsent = 0.02f, StrictlyPresent = 0.06f, Absent = 0.0003f, Present = 0.006f;

    // Shares of a picture that are like the source.
    private const float Unrelated = 0.82f, Related = 0.89f;

    private const int Samples = 2000;

    private readonly Vector256<float>[] _red, _yellow, _lightness, _roughness, _side, _weights;

    // From 0 to 1: how related the whole picture is to the source, and its sky.
    private readonly float _kinship, _skyKinship;

    /// <param name="lesson">The example.</param>
    /// <param name="picture">The picture whose pixels will be judged.</param>
    public Confidence(Lesson lesson, Survey picture)
    {
        Traits[] centers = lesson.Index.Centers;
        (_red, _yellow) = (Lanes(i => centers[i].Look.X), Lanes(i => centers[i].Look.Y));
        (_lightness, _roughness) = (Lanes(i => centers[i].Look.Z), Lanes(i => centers[i].Look.W));
        (_side, _weights) = (Lanes(i => centers[i].Place.Y), Lanes(i => lesson.Evidence[i]));
        float alike = 0, sky = 1, skyAlike = 1;
        foreach (int pixel in PositionHash.Picks((int)picture.Size.Area, Samples))
        {
            Traits traits = picture.TraitsAt(pixel);
            float density = Density(traits);
            alike += Matte.Ramp(density, 0, StrictlyAbsent);
            sky += traits.Skyness();
            skyAlike += traits.Skyness() * Matte.Ramp(density, StrictlyAbsent, StrictlyPresent);
        }

        _kinship = Matte.Ramp(alike / Samples, Unrelated, Related);
        _skyKinship = Math.Max(_kinship, Matte.Ramp(skyAlike / sky, Unrelated, Related));

        Vector256<float>[] Lanes(Func<int, float> valueOf)
        {
            var lanes = new Vector256<float>[(centers.Length + Vector256<float>.Count - 1) / Vector256<float>.Count];
            for (int i = 0; i < centers.Length; i++)
            {
                MemoryMarshal.Cast<Vector256<float>, float>(lanes.AsSpan())[i] = valueOf(i);
            }

            return lanes;
        }
    }

    /// <summary>Whether the picture shows another kind of place than the source does.</summary>
    public bool IsElsewhere => _kinship < 0.5f;

    /// <summary>From 0 to 1.</summary>
    public float Of(in Traits traits)
    {
        float leniency = FastMath.Max(_kinship, Greenness(traits.Look));
        float absent = FastMath.Lerp(StrictlyAbsent, Absent, leniency), present = FastMath.Lerp(StrictlyPresent, Present, leniency);

        // A sky changes whole or not at all, since any border in it would show. Black has no look, and goes with the scene around it.
        float confidence = Matte.Ramp(Density(traits), absent, present) * FastMath.Lerp(1, _skyKinship, traits.Skyness());
        return FastMath.Max(confidence, _kinship * traits.Blackness());
    }

    private float Density(in Traits traits)
    {
        Vector4 look = traits.Look;
        const float PerReach = 1 / (Reach * Reach);
        float plant = Greenness(look), ofGreen = FastMath.Lerp(PaintRoughness, PlantRoughness, Grain(look));
        float chromaWeight = PerReach * FastMath.Lerp(1, PlantChroma, plant), roughWeight = PerReach * FastMath.Lerp(1, ofGreen, plant);
        float lightWeight = PerReach * FastMath.Lerp(1, PlantLightness, plant), sideWeight = PerReach * Side * (1 - plant);
        Vector256<float> red = Vector256.Create(look.X), yellow = Vector256.Create(look.Y), lightness = Vector256.Create(look.Z);
        Vector256<float> roughness = Vector256.Create(look.W), side = Vector256.Create(traits.Place.Y), sums = default;
        for (int i = 0; i < _weights.Length; i++)
        {
            Vector256<float> near = Vector256<float>.One - (chromaWeight * (Square(_red[i] - red) + Square(_yellow[i] - yellow)))
                - (lightWeight * Square(_lightness[i] - lightness)) - (roughWeight * Square(_roughness[i] - roughness))
                - (sideWeight * Square(_side[i] - side));
            sums += Vector256.GreaterThan(near, default) & (near * near * _weights[i]);
        }

        Vector4 four = (sums.GetLower() + sums.GetUpper()).AsVector4();
        return four.X + four.Y + four.Z + four.W;
    }
}
