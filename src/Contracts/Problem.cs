using System.ComponentModel;

namespace Likewise.Contracts;

[Description("An error, as RFC 9457 describes it.")]
public sealed record Problem(
    string Type,
    string Title,
    int Status,
    [property: Description("What went wrong, for a person.")] string Detail,
    [property: Description("What went wrong, for a program, such as bad_input or queue_full.")] string Code,
    [property: Description("The form field, parameter or header at fault.")] string? Field = null,
    [property: Description("What is wrong with the field.")] string? Cause = null,
    [property: Description("Every field that was found wrong, that one first.")] IReadOnlyList<FieldError>? Errors = null);

public sealed record FieldError(string Field, string Cause);
