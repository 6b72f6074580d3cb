using Likewise.Generator;

// Redraws the samples and presets of the methods named, or of all.
if (!File.Exists("Service.sln"))
{
    Console.Error.WriteLine("Run this from the repository's root.");
    return 2;
}

var drawings = typeof(Drawing).Assembly.GetTypes()
    .Where(type => type.IsSubclassOf(typeof(Drawing)) && !type.IsAbstract)
    .Select(type => (Drawing)Activator.CreateInstance(type)!);
foreach (Drawing drawing in drawings.Where(drawing => args.Length == 0 || args.Contains(drawing.Method)))
{
    drawing.Draw();
    Console.WriteLine(drawing.Method);
}

return 0;
