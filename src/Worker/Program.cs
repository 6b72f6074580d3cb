using Likewise.Service.Hosting;
using Likewise.Worker;

return await ServiceHost.RunAloneAsync(() => WorkerHost.CreateAlone(args).Build().WithHealthRoutes());
