namespace Likewise.Methods.Running;

/// <summary>Files that earlier runs kept. A file's name is a hash of all that it depends on, so one that is found is right.</summary>
public interface IEarlierWork
{
    /// <summary>The field that named it, if it is expected to have something. A run that finds nothing then warns.</summary>
    string? Field { get; }

    /// <summary>False if there is no such file, or no longer.</summary>
    bool TryCopy(string name, string path);

    /// <summary>Is offered each file to keep as soon as it is whole, for a host that does not keep the parts' outputs.</summary>
    void Offer(OutputFile file);
}
