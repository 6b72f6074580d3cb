namespace Likewise.StyleBlit;

/// <summary>The networks that FaceModels.targets embeds, each unpacked at its first use.</summary>
internal static class BuiltInModels
{
    private static readonly Lazy<Network> LazyNearFaces = new(() => Network.Load("near-faces"));
    private static readonly Lazy<Network> LazyFarFaces = new(() => Network.Load("far-faces"));
    private static readonly Lazy<Network> LazyMesh = new(() => Network.Load("mesh"));
    private static readonly Lazy<Network> LazyPeople = new(() => Network.Load("people"));

    /// <summary>BlazeFace's short-range detector (Bazarevsky et al. 2019).</summary>
    public static Network NearFaces => LazyNearFaces.Value;

    /// <summary>BlazeFace's full-range detector.</summary>
    public static Network FarFaces => LazyFarFaces.Value;

    /// <summary>The face mesh of 468 points (Kartynnik et al. 2019).</summary>
    public static Network Mesh => LazyMesh.Value;

    /// <summary>The selfie segmentation, which tells people from their background.</summary>
    public static Network People => LazyPeople.Value;
}
