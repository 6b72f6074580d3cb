using Likewise.Media;
using Likewise.Quality;
using Likewise.Quality.Cases;

if (args is ["--help" or "-h"])
{
    Console.WriteLine(Settings.Usage);
    return 0;
}

Settings settings;
try
{
    settings = Settings.Parse(args);
}
catch (ArgumentException fault)
{
    Console.Error.WriteLine($"{fault.Message}\n\n{Settings.Usage}");
    return 2;
}

var launcher = new Launcher(settings.Launcher, settings.JobFlags);
var table = new ScoreTable();
bool hasFailed = false;
foreach (Method method in settings.Methods)
{
    string folder = settings.Inputs is null ? method.DrawAfresh() : Path.Combine(settings.Inputs, method.Name);
    foreach (ICase found in method.FindCases(folder))
    {
        Console.Error.WriteLine($"{method.Name}/{found.Name}");
        try
        {
            table.Add(method.Name, found.Name, found.Measure(launcher, settings.Seeds, Path.Combine(settings.Output, method.Name)));
        }
        catch (Exception fault) when (fault is InvalidDataException or MediaException or IOException)
        {
            Console.Error.WriteLine($"{method.Name}/{found.Name} failed: {fault.Message}");
            hasFailed = true;
        }
    }
}

if (table.IsEmpty)
{
    Console.Error.WriteLine("No case was scored. docs/quality.md gives the layout of a folder of cases.");
    return 1;
}

Console.Write(table.ToMarkdown());
Console.Error.WriteLine($"The pictures are in {settings.Output}");
return hasFailed ? 1 : 0;
