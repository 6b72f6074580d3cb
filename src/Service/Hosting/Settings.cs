using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Net;
using System.Reflection;
using Likewise.Contracts;
using Microsoft.Extensions.Configuration;

namespace Likewise.Service.Hosting;

internal static class Settings
{
    /// <summary>Reads a section. A misspelt name or a bad value stops the start, naming the environment variable.</summary>
    public static T Read<T>(this IConfiguration configuration, string section)
        where T : new()
    {
        var settings = new T();
        PropertyInfo[] known = [.. typeof(T).GetProperties().Where(property => property.CanWrite)];
        foreach (IConfigurationSection entry in configuration.Given(section))
        {
            string variable = $"{section}__{entry.Key}";
            PropertyInfo property = Array.Find(known, property => property.Name.Equals(entry.Key, StringComparison.OrdinalIgnoreCase))
                ?? throw new BadInputException(
                    variable, $"is not a setting; {section} has {string.Join(", ", known.Select(other => other.Name))}");
            property.SetValue(settings, Parse(variable, entry.Value!, property.PropertyType));
        }

        var faults = new List<ValidationResult>();
        if (!Validator.TryValidateObject(settings, new(settings), faults, validateAllProperties: true))
        {
            throw new BadInputException($"{section}__{faults[0].MemberNames.First()}", faults[0].ErrorMessage!);
        }

        return settings;
    }

    /// <summary>A section's entries. An empty one, as a template leaves them, counts as absent.</summary>
    public static IEnumerable<IConfigurationSection> Given(this IConfiguration configuration, string section) =>
        configuration.GetSection(section).GetChildren().Where(entry => !string.IsNullOrEmpty(entry.Value));

    /// <summary>The items of a setting that lists them with commas.</summary>
    public static string[] Items(string list) => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static IPNetwork ParseNetwork(string variable, string text)
    {
        if (!IPNetwork.TryParse(text, out IPNetwork network))
        {
            throw new BadInputException(variable, "must list ranges such as 10.1.0.0/16, separated by commas");
        }

        return network;
    }

    private static object Parse(string variable, string text, Type type)
    {
        if (type == typeof(string))
        {
            return text;
        }

        if (type == typeof(IPNetwork[]))
        {
            return Array.ConvertAll(Items(text), item => ParseNetwork(variable, item));
        }

        if (type == typeof(bool))
        {
            if (!bool.TryParse(text, out bool flag))
            {
                throw new BadInputException(variable, "must be true or false");
            }

            return flag;
        }

        double largest = type == typeof(int) ? int.MaxValue : 9e18;
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            || !(number >= 0 && number <= largest) || (type != typeof(double) && !double.IsInteger(number)))
        {
            throw new BadInputException(
                variable, type == typeof(double) ? "must be a number, 0 or more" : "must be a whole number, 0 or more");
        }

        return Convert.ChangeType(number, type, CultureInfo.InvariantCulture);
    }
}
