using Likewise.Api.Styles;
using Likewise.Cli.Service;
using Likewise.Methods;
using Likewise.Methods.Requests;

namespace Likewise.Cli.Styles;

/// <summary><c>--style-id</c>, on every method's command.</summary>
internal static class StoredStyleSource
{
    public const string Flag = StyleLibrary.IdField;

    public static (string Term, string Meaning) Help => (
        "--style-id ID",
        "A style from `likewise styles create`, in place of the example's files. It takes that command's --data, --key-id or --server.");

    /// <summary>Takes its own flags. Returns null without them, else the step that completes a form using a scratch folder.</summary>
    public static Func<Form, string, Form>? Take(Method method, Flags flags)
    {
        if (flags.Take(Flag) is not { } id)
        {
            return null;
        }

        (string[] settings, string? keyId) = (HostFlags.TakeData(flags), flags.Take("keyId"));
        return (form, folder) =>
        {
            using var store = LocalStore.WithBlobs(settings, creates: false);
            return store.Get<StyleLibrary>().ApplyAsync(store.Owner(keyId), id, method, form, folder, CancellationToken.None)
                .GetAwaiter().GetResult();
        };
    }
}
