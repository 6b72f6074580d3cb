using System.Globalization;
using System.Text;
using System.Text.Json;
using Likewise.Contracts;
using Likewise.Methods;

namespace Likewise.Api.Forms;

/// <summary>Reads a JSON object as a form: a member is a field, a list repeats it, and null leaves it out.</summary>
internal static class JsonBody
{
    public const int MaxBytes = 32 << 20;

    /// <summary>The one field whose value is an object, which becomes its text.</summary>
    public const string ObjectField = "metadata";

    public static void Read(ReadOnlySpan<byte> json, SentForm form)
    {
        if (json.StartsWith(Encoding.UTF8.Preamble))
        {
            json = json[Encoding.UTF8.Preamble.Length..];
        }

        var reader = new Utf8JsonReader(json);
        string field = "body";
        try
        {
            if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
            {
                throw new BadInputException("body", "must be a JSON object of fields");
            }

            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                form.CountText("body", reader.ValueSpan.Length);
                field = reader.GetString()!;
                reader.Read();
                if (reader.TokenType != JsonTokenType.StartArray)
                {
                    ReadValue(ref reader, json, field, form);
                    continue;
                }

                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    ReadValue(ref reader, json, field, form);
                }
            }

            // It throws at anything after the object.
            reader.Read();
        }
        catch (JsonException error)
        {
            throw new BadInputException(
                "body", $"is not valid JSON, at byte {error.BytePositionInLine + 1} of line {error.LineNumber + 1}", error);
        }
        catch (InvalidOperationException error)
        {
            throw new BadInputException(UserText.Printable(field), "is not text in UTF-8", error);
        }
    }

    private static void ReadValue(ref Utf8JsonReader reader, ReadOnlySpan<byte> json, string field, SentForm form)
    {
        if (reader.TokenType == JsonTokenType.StartArray || (reader.TokenType == JsonTokenType.StartObject && field != ObjectField))
        {
            throw new BadInputException(
                UserText.Printable(field),
                "must be a string, a number, true, false or a list of these; every field stands at the top level");
        }

        if (reader.TokenType == JsonTokenType.String && form.TakesFile(field) && DataUri.IsOne(reader.ValueSpan))
        {
            byte[] uri = new byte[reader.ValueSpan.Length];
            form.AddDataUri(field, uri.AsSpan(0, reader.CopyString(uri)));
            return;
        }

        int start = (int)reader.TokenStartIndex;
        reader.Skip();
        ReadOnlySpan<byte> raw = json[start..(int)reader.BytesConsumed];
        form.CountText(field, raw.Length);
        form.AddText(field, reader.TokenType switch
        {
            JsonTokenType.String or JsonTokenType.Null => reader.GetString() ?? "",

            // JSON has one kind of number, and many languages write a whole one as 24.0.
            JsonTokenType.Number when form.TakesWholeNumber(field) && reader.TryGetDouble(out double number) && double.IsInteger(number)
                && Math.Abs(number) <= int.MaxValue => ((int)number).ToString(CultureInfo.InvariantCulture),
            _ => Encoding.UTF8.GetString(raw),
        });
    }
}
