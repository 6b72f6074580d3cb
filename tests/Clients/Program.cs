using Likewise.Clients;

string url = Environment.GetEnvironmentVariable("LIKEWISE_URL")!;
using var http = new HttpClient();
http.DefaultRequestHeaders.Authorization = new("Bearer", Environment.GetEnvironmentVariable("LIKEWISE_API_KEY"));
await (args[0] switch
{
    "NSwag" => NSwagTrial.RunAsync(url, http),
    "Kiota" => KiotaTrial.RunAsync(url, http),
    _ => Example.RunAsync(),
});
