using Likewise.Api;
using Likewise.Storage.Hosting;

return await ServiceHost.RunAloneAsync(() => ServiceHost.CreateBuilder("api", args).AddApi().Build().WithApiRoutes());
