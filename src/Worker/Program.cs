using Likewise.Storage.Hosting;
using Likewise.Worker;

return await ServiceHost.RunAloneAsync(() => WorkerHost.CreateAlone(args).Build().WithHealthRoutes());
