using System.ComponentModel.DataAnnotations;

namespace Likewise.Service;

/// <summary>The <c>Storage</c> section. Every host of one service must have the same values, the folder aside.</summary>
internal sealed record StorageSettings
{
    public const string DataKey = "Storage:Data";

    /// <summary>Holds scratch files, and the database and the blobs unless they are elsewhere.</summary>
    [Required]
    public string Data { get; init; } = "likewise-data";

    /// <summary>A URL or an Npgsql connection string. Without one, jobs are in SQLite and the queue is in memory.</summary>
    public string? Postgres { get; init; }

    [Range(0.000001, 36_500)]
    public double RetentionDays { get; init; } = 7;

    /// <summary>The most that one job keeps of its parts' files, for a later job to reuse.</summary>
    [Range(0, double.MaxValue)]
    public long MaxKeptBytes { get; init; } = 4L << 30;

    public bool IsEmbedded => string.IsNullOrEmpty(Postgres);

    public TimeSpan Retention => TimeSpan.FromDays(RetentionDays);

    public string PathOf(string name) => Path.GetFullPath(Path.Combine(Data, name));
}
