using Likewise.Contracts;

namespace Likewise.Methods.Requests;

/// <summary>Gathers what is wrong with a request, so that the user hears of every field at once.</summary>
public sealed class Refusals
{
    // A form may have thousands of unknown fields.
    private const int MostErrors = 50;

    private readonly List<FieldError> _errors = [];
    private BadInputException? _first;

    public bool Has(string field) => _errors.Exists(error => error.Field == field);

    /// <summary>Only the first cause for a field is kept.</summary>
    public void Add(BadInputException refusal)
    {
        _first ??= refusal;
        foreach (FieldError error in refusal.Errors)
        {
            if (_errors.Count < MostErrors && !Has(error.Field))
            {
                _errors.Add(error);
            }
        }
    }

    /// <summary>Returns what was read, or null if it was refused.</summary>
    public T? Try<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (BadInputException refusal)
        {
            Add(refusal);
            return null;
        }
    }

    public void ThrowIfAny()
    {
        if (_first is not null)
        {
            throw new BadInputException(_first.Field, _first.Cause, _first.InnerException) { Others = _errors[1..] };
        }
    }
}
