namespace Likewise.Methods;

/// <summary>Every <see cref="Method"/> in this assembly, by name.</summary>
public static class Catalog
{
    public static IReadOnlyList<Method> Methods { get; } =
    [
        .. typeof(Method).Assembly.GetExportedTypes()
            .Where(type => type.IsSubclassOf(typeof(Method)) && !type.IsAbstract)
            .Select(type => (Method)Activator.CreateInstance(type)!)
            .OrderBy(method => method.Name, StringComparer.Ordinal),
    ];

    public static Method? Find(string name) => Methods.FirstOrDefault(method => method.Name == name);
}
