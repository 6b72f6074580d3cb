namespace Likewise.Methods;

/// <summary>Every public <see cref="Method"/> in this assembly, by name.</summary>
public static class Catalog
{
    public static IReadOnlyList<Method> Methods { get; } =
    [
        .. typeof(Method).Assembly.GetExportedTypes()
            .Where(type => type.IsSubclassOf(typeof(Method)) && !type.IsAbstract)
            .Select(type => (Method)Activator.CreateInstance(type)!)
            .OrderBy(method => method.Name, StringComparer.Ordinal),
    ];

    /// <summary>Jobs that prepare for a method and restyle nothing. They have routes, but no styles and no form on the web page.</summary>
    public static IReadOnlyList<Method> Tools => [new Video.SuggestKeysTool()];

    public static Method? Find(string name) => Methods.FirstOrDefault(method => method.Name == name);
}
