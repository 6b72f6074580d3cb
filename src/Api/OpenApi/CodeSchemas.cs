using Likewise.Contracts;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Likewise.Api.OpenApi;

/// <summary>The codes of errors and warnings as enums. A test holds these lists to the codes that the source raises.</summary>
internal sealed class CodeSchemas : IDocumentFilter
{
    public static IReadOnlyList<string> OfProblems { get; } =
    [
        "already_ended", "bad_input", "bad_link", "bad_request", "disk_full", "files_full", "forbidden", "idempotency_key_reused", "idle",
        "internal", "job_canceled", "job_failed", "method_not_allowed", "not_found", "not_ready", "queue_full", "rate_limited", "too_large",
        "too_many_sessions", "too_slow", "unauthorized", "unavailable", "unsupported_media_type",
    ];

    public static IReadOnlyList<string> OfJobErrors { get; } =
        ["bad_input", "disk_full", "files_full", "input_lost", "internal", "timed_out", "worker_died"];

    public static IReadOnlyList<string> OfWarnings { get; } =
    [
        "alignment_unsure", "background_shrunk", "batch_guessed", "color_guessed", "deinterlaced", "embedding_limited", "face_lost",
        "faces_left_out", "first_frame_only", "glyph_at_edge", "ground_patterned", "hdr_tone_mapped", "ink_guessed", "key_stretched",
        "keys_moved", "kind_guessed", "link_ignored", "little_explained", "names_guessed", "nothing_reused", "photo_skipped",
        "shot_without_key", "sound_dropped", "source_fitted", "source_unsure", "style_lacks_part", "target_shrunk", "weight_missing",
    ];

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        SchemaRepository schemas = context.SchemaRepository;
        Close(Property(nameof(Problem), "code"), Add("ProblemCode", OfProblems));
        Close(Property(nameof(JobError), "code"), Add("JobErrorCode", OfJobErrors));
        Close(Property(nameof(WebhookEvent), "type"), Add("WebhookEventType", ["job.succeeded", "job.failed", "job.canceled"]));

        // A warning's code stays text, since a new one must not keep a client from reading a job that has succeeded.
        Add("WarningCode", OfWarnings);

        OpenApiSchema Property(string type, string name) => (OpenApiSchema)schemas.Schemas[type].Properties![name];

        OpenApiSchemaReference Add(string name, IEnumerable<string> codes) => schemas.AddDefinition(name, FieldSchemas.EnumOf(codes));
    }

    private static void Close(OpenApiSchema text, OpenApiSchemaReference codes) => (text.Type, text.AllOf) = (null, [codes]);
}
