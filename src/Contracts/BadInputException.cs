namespace Likewise.Contracts;

/// <summary>Input that the user must correct: a 400 problem over HTTP, and exit code 2 on the command line.</summary>
public sealed class BadInputException(string field, string cause, Exception? inner = null) : Exception($"{field}: {cause}", inner)
{
    public string Field { get; } = field;

    public string Cause { get; } = cause;

    /// <summary>The further fields that are wrong in the same request.</summary>
    public IReadOnlyList<FieldError> Others { get; init; } = [];

    /// <summary>Every wrong field, this one first.</summary>
    public IReadOnlyList<FieldError> Errors => [new(Field, Cause), .. Others];

    /// <summary>For a field that takes one value and was given more.</summary>
    public static BadInputException Repeated(string field, int count) => new(field, $"was given {count} times, but takes one value");
}
