using System.Numerics;
using System.Runtime.CompilerServices;

namespace Likewise.Engine.Video.Tracking;

/// <summary>A dab of paint that rides on the scene. Lengths are in pixels of the <see cref="Footage"/>.</summary>
internal struct Anchor
{
    /// <summary>How much of a replaced match goes with each frame.</summary>
    public const float FadeRate = 1f / 6;

    /// <summary>The error above which a match is plainly wrong.</summary>
    public const float UrgentError = 400;

    /// <summary>The error under which a colour is the same but for noise.</summary>
    public const float GoodError = 30;

    /// <summary>From the frame to the place in the key that is painted here.</summary>
    public Vector2 Offset;

    /// <summary>From the lattice point to where the dab lies. Without it, seams would stand still under slow motion.</summary>
    public Vector2 Drift;

    /// <summary>From its place in the key to the place that flow alone leads back to: the position guide.</summary>
    public Vector2 Home;

    /// <summary>From its place in the key to the one that it had before, which fades out so that paint never pops.</summary>
    public Vector2 Former;

    /// <summary>The flow from here to the frame before.</summary>
    public Vector2 Shift;

    /// <summary>What is added to its paint's colour, so that it meets the pieces around it; in a colouring, to the frame's.</summary>
    public Vector3 Tint;

    /// <summary>The former place's share of the paint.</summary>
    public float Fade;

    /// <summary>The mean squared difference between the frame here and the key's frame there.</summary>
    public float Error;

    /// <summary>From 0 where the scene's detail pins it down to 1 where there is none.</summary>
    public float Slack;

    /// <summary>From 0 where the frame shows the ground to 1 where it shows a thing. See <see cref="Things"/>.</summary>
    public float Thing;

    /// <summary>Whether the frame before did not show this spot, so that nothing is known about it.</summary>
    public bool IsRevealed;

    /// <summary>Whether it moves with the camera and fits there, so that no search could do better.</summary>
    public bool IsSteady;

    /// <summary>Whether a search has taken it from the place that flow leads back to.</summary>
    public readonly bool IsRepainted => Home != default;

    /// <summary>What the next frame leaves of <see cref="Fade"/>.</summary>
    public readonly float NextFade => Fade > 1.5f * FadeRate ? Fade - FadeRate : 0;

    /// <summary>Moves to another place in the key. Of the two places so far, the more visible lingers, up to a share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Jump(Vector2 jump, float lingering)
    {
        (Former, Fade) = Fade > 0.5f ? (Former - jump, Fade) : (-jump, 1 - FadeRate);
        Fade = FastMath.Min(Fade, lingering);
        Offset += jump;
    }
}
