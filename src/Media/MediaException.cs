namespace Likewise.Media;

/// <summary>A file that cannot be used. The message is the cause, worded to follow a field's name and a colon.</summary>
public sealed class MediaException(string cause, Exception? inner = null) : Exception(cause, inner);
