using System.Globalization;

namespace Likewise.StyleBlit;

internal static class LandmarkText
{
    private const int MaxShown = 40;

    public static FaceLandmarks[] Parse(string text)
    {
        var points = new List<Vector2>();
        int number = 0;
        foreach (ReadOnlySpan<char> whole in text.AsSpan().TrimStart('\uFEFF').TrimEnd('\u001A').EnumerateLines())
        {
            number++;
            string line = (whole.IndexOf('#') is var comment and >= 0 ? whole[..comment] : whole).ToString();
            string[] fields =
                line.Split([' ', '\t', '\u00A0', ',', ';', '"'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

            // Some tools begin with the count, and spreadsheets with the names of the columns.
            if (fields is [] || (points.Count == 0 && fields is ["68"] or ["x" or "X", "y" or "Y"]))
            {
                continue;
            }

            if (fields is not [var first, var second] || !TryParse(first, out float x) || !TryParse(second, out float y))
            {
                string shown = string.Concat(line.Trim().Take(MaxShown).Select(letter => letter is >= ' ' and <= '~' ? letter : '?'));
                throw new FormatException($"Line {number} is '{shown}', but must be two numbers, x and y, with decimals after a point.");
            }

            points.Add(new(x, y));
        }

        if (points.Count == 0 || points.Count % FaceLandmarks.Count != 0)
        {
            throw new FormatException($"There are {points.Count} points, but a face has {FaceLandmarks.Count}.");
        }

        return [.. points.Chunk(FaceLandmarks.Count).Select(ToFace)];
    }

    private static FaceLandmarks ToFace(Vector2[] points, int index)
    {
        if (FaceShape.Fault(points) is { } fault)
        {
            throw new FormatException($"The points of face {index + 1} are not a face: {fault}.");
        }

        return new(points);
    }

    private static bool TryParse(string text, out float value) =>
        float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && float.IsFinite(value);
}
