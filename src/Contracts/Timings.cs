namespace Likewise.Contracts;

/// <summary>Seconds spent on a job.</summary>
/// <param name="Decode">From files to pixels.</param>
/// <param name="Synthesis">Everything from decoded pixels to result pixels.</param>
/// <param name="Encode">From result pixels to files.</param>
public sealed record Timings(double Decode, double Synthesis, double Encode);
