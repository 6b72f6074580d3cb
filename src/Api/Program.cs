using Likewise.Api;
using Likewise.Service.Hosting;

return await ServiceHost.RunAloneAsync(() => ServiceHost.CreateBuilder("api", args).AddApi().Build().WithApiRoutes());
