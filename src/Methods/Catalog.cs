using Likewise.Methods.Appearance;
using Likewise.Methods.Artistic;
using Likewise.Methods.DynamicText;
using Likewise.Methods.Guided;
using Likewise.Methods.Photos;
using Likewise.Methods.Portrait;
using Likewise.Methods.Text;
using Likewise.Methods.Video;

namespace Likewise.Methods;

/// <summary>Every method, in the order of their names.</summary>
public static class Catalog
{
    public static IReadOnlyList<Method> Methods { get; } =
    [
        new PhotoMethod(new AppearanceMethod()), new PhotoMethod(new ArtisticMethod()), new DynamicTextMethod(), new GuidedMethod(),
        new PhotoMethod(new PortraitMethod()), new TextMethod(), new VideoMethod(),
    ];

    /// <summary>Jobs that prepare for a method and restyle nothing. They have routes, but no styles and no form on the web page.</summary>
    public static IReadOnlyList<Method> Tools => [new SuggestKeysTool()];

    public static Method? Find(string name) => Methods.FirstOrDefault(method => method.Name == name);
}
