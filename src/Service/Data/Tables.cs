using System.Text.Json;
using Likewise.Service.Blobs;
using Likewise.Service.Files;
using Likewise.Service.Jobs;
using Likewise.Service.Keys;
using Likewise.Service.Styles;
using Likewise.Service.Webhooks;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Design;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Likewise.Service.Data;

/// <summary>The schema. After changing it, run <c>scripts/add-migration.sh</c>. Enums are stored as their numbers.</summary>
internal abstract class Tables(DbContextOptions options) : DbContext(options)
{
    public DbSet<Installation> Installations => Set<Installation>();

    public DbSet<JobRecord> Jobs => Set<JobRecord>();

    public DbSet<StepRecord> Steps => Set<StepRecord>();

    public DbSet<StyleRecord> Styles => Set<StyleRecord>();

    public DbSet<FileRecord> Files => Set<FileRecord>();

    public DbSet<KeyRecord> Keys => Set<KeyRecord>();

    public DbSet<WebhookRecord> Webhooks => Set<WebhookRecord>();

    public DbSet<DeletionRecord> Deletions => Set<DeletionRecord>();

    public DbSet<UsageRecord> Usage => Set<UsageRecord>();

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder) =>
        configurationBuilder.Properties<DateTime>().HaveConversion<UtcConverter>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<JobRecord>(jobs =>
        {
            jobs.HasIndex(job => new { job.Owner, job.Id });
            jobs.HasIndex(job => new { job.Owner, job.Status });
            jobs.HasIndex(job => new { job.Owner, job.IdempotencyKey }).IsUnique();
            jobs.HasIndex(job => job.FinishedAt);
            jobs.HasIndex(job => job.CancelAt);
            jobs.HasIndex(job => job.KeepUntil);
            jobs.HasMany(job => job.Steps).WithOne().HasForeignKey(step => step.JobId);
            AsJson(jobs.Property(job => job.Options));
            AsJson(jobs.Property(job => job.Outputs));
            AsJson(jobs.Property(job => job.Error));
            AsJson(jobs.Property(job => job.Timings));
            AsJson(jobs.Property(job => job.Warnings));
            AsJson(jobs.Property(job => job.Metadata));
        });
        modelBuilder.Entity<JobForm>(forms =>
        {
            forms.ToTable("JobForms").HasKey(form => form.JobId);
            forms.HasOne<JobRecord>().WithOne().HasForeignKey<JobForm>(form => form.JobId);
            AsJson(forms.Property(form => form.Form));
        });
        modelBuilder.Entity<StepRecord>(steps =>
        {
            steps.HasKey(step => new { step.JobId, step.Index });
            steps.HasIndex(step => new { step.State, step.DueAt });
            steps.HasIndex(step => new { step.State, step.IsLong, step.Turn });
            AsJson(steps.Property(step => step.Outputs));
        });
        modelBuilder.Entity<StyleRecord>(styles =>
        {
            styles.HasIndex(style => new { style.Owner, style.Id });
            AsJson(styles.Property(style => style.Form));
        });
        modelBuilder.Entity<FileRecord>(files =>
        {
            files.HasIndex(file => new { file.Owner, file.Id });
            files.HasIndex(file => file.CreatedAt);
            AsJson(files.Property(file => file.File));
        });
        modelBuilder.Entity<DeletionRecord>(deletions =>
        {
            deletions.HasKey(deletion => deletion.Folder);
            AsJson(deletions.Property(deletion => deletion.Keys));
        });
        modelBuilder.Entity<UsageRecord>().HasKey(usage => usage.Owner);
        modelBuilder.Entity<KeyRecord>().HasIndex(key => key.Hash).IsUnique();
        modelBuilder.Entity<WebhookRecord>(webhooks =>
        {
            webhooks.HasKey(webhook => webhook.JobId);
            webhooks.HasIndex(webhook => webhook.DueAt);
            AsJson(webhooks.Property(webhook => webhook.Log));
        });
    }

    // These values are replaced, never changed in place, so their references tell whether they changed.
    private static void AsJson<T>(PropertyBuilder<T> property) => property.HasConversion(
        value => JsonSerializer.Serialize(value, JsonSerializerOptions.Web),
        text => JsonSerializer.Deserialize<T>(text, JsonSerializerOptions.Web)!,
        new ValueComparer<T>((a, b) => ReferenceEquals(a, b), value => value!.GetHashCode(), value => value));

    private sealed class UtcConverter()
        : ValueConverter<DateTime, DateTime>(time => time, time => DateTime.SpecifyKind(time, DateTimeKind.Utc));
}

internal sealed class SqliteTables(DbContextOptions<SqliteTables> options) : Tables(options)
{
    // With a list as one parameter, a query's SQL is made once rather than for each list.
    public static DbContextOptions<SqliteTables> Options(string connection) =>
        new DbContextOptionsBuilder<SqliteTables>()
            .UseSqlite(connection, sqlite => sqlite.UseParameterizedCollectionMode(ParameterTranslationMode.Parameter)).Options;
}

internal sealed class PostgresTables(DbContextOptions<PostgresTables> options) : Tables(options)
{
    public static DbContextOptions<PostgresTables> Options(string connection) =>
        new DbContextOptionsBuilder<PostgresTables>().UseNpgsql(connection).Options;
}

/// <summary>What <c>dotnet ef</c> builds the models from. It connects to nothing.</summary>
internal sealed class DesignTimeTables : IDesignTimeDbContextFactory<SqliteTables>, IDesignTimeDbContextFactory<PostgresTables>
{
    SqliteTables IDesignTimeDbContextFactory<SqliteTables>.CreateDbContext(string[] args) => new(SqliteTables.Options(""));

    PostgresTables IDesignTimeDbContextFactory<PostgresTables>.CreateDbContext(string[] args) => new(PostgresTables.Options(""));
}
