using System.Globalization;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Service;
using Likewise.Service.Data;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Primitives;

namespace Likewise.Api;

/// <summary>A refusal other than bad input.</summary>
internal sealed class ProblemException(int status, string code, string detail) : Exception(detail)
{
    public int Status => status;

    public string Code => code;

    public TimeSpan? RetryAfter { get; init; }

    /// <summary>Also the answer for another key's job or style, so that it tells nothing of them.</summary>
    public static ProblemException NotFound(string what, string id) => new(404, "not_found", $"There is no {what} {UserText.Quote(id)}.");
}

/// <summary>Gives every error the form of RFC 9457.</summary>
internal static partial class Problems
{
    public const string ContentType = "application/problem+json";

    public static async Task CatchAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and var status })
            {
                string phrase = ReasonPhrases.GetReasonPhrase(status);
                await WriteAsync(
                    context, new(status, phrase.ToLowerInvariant().Replace(' ', '_'), $"{phrase}. The routes are described at /swagger."));
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // Nobody is left to answer.
            context.Abort();
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            ProblemException problem = TranslateAndLog(error, context.RequestServices);

            // A job that was accepted before the error can still be found.
            StringValues job = context.Response.Headers.Location;
            context.Response.Clear();
            context.Response.Headers.Location = job;
            await WriteAsync(context, problem, error as BadInputException);
        }
    }

    public static Task WriteAsync(HttpContext context, ProblemException problem, BadInputException? bad = null)
    {
        HttpResponse response = context.Response;
        response.StatusCode = problem.Status;
        response.ContentLength = null;
        response.Headers.XContentTypeOptions = "nosniff";
        if (problem.RetryAfter is { } wait)
        {
            response.Headers.RetryAfter = Math.Max(1, Math.Ceiling(wait.TotalSeconds)).ToString(CultureInfo.InvariantCulture);
        }

        return response.WriteAsJsonAsync(Body(problem, bad), options: null, ContentType);
    }

    /// <summary>For an error that comes after the response has begun, as on a WebSocket.</summary>
    public static Problem Describe(Exception error, IServiceProvider services) =>
        Body(TranslateAndLog(error, services), error as BadInputException);

    private static Problem Body(ProblemException problem, BadInputException? bad) => new(
        "about:blank", ReasonPhrases.GetReasonPhrase(problem.Status), problem.Status, problem.Message, problem.Code,
        bad?.Field, bad?.Cause, bad?.Errors);

    private static ProblemException TranslateAndLog(Exception error, IServiceProvider services)
    {
        ProblemException problem = Translate(error, services);
        if (problem.Status >= 500)
        {
            ILogger logger = services.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(Problems));
            LogFailed(logger, problem.Status == 500 ? error : null, problem.Status, error.GetBaseException().Message);
        }

        return problem;
    }

    private static ProblemException Translate(Exception error, IServiceProvider services) => error switch
    {
        ProblemException problem => problem,
        _ when Faults.IsDiskFull(error) => new(507, "disk_full", "The service is out of disk space."),
        QuotaException => new(413, QuotaException.Code, error.Message),
        BadInputException => new(400, "bad_input", error.Message),
        BadHttpRequestException { StatusCode: 413 } =>
            new(413, "too_large", $"The request is larger than the limit of {services.GetRequiredService<Limits>().MaxUploadBytes} bytes."),
        BadHttpRequestException bad => new(bad.StatusCode, "bad_request", bad.Message),
        _ when Faults.IsOutage(error) =>
            new(503, "unavailable", "The service cannot reach its storage.") { RetryAfter = TimeSpan.FromSeconds(2) },
        FileNotFoundException => new(404, "not_found", "The file is no longer stored."),
        _ => new(500, "internal", "The request failed inside the service. Its log has the cause."),
    };

    [LoggerMessage(LogLevel.Error, "A request was answered with {Status}: {Reason}")]
    private static partial void LogFailed(ILogger logger, Exception? error, int status, string reason);
}
