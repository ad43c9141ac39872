namespace ScatterSweep.Cli;

internal sealed class DevicesCommand() : Verb("devices", "List the devices, and say which one 'auto' takes.", "--json")
{
    protected override ExitCode Execute()
    {
        var devices = Job.Devices();
        var taken = devices.First(device => device.PassedOver is null);
        Print(
            () => new()
            {
                ["auto"] = taken.Id,
                ["devices"] = new JsonArray([.. devices.Select(device => new JsonObject { ["id"] = device.Id, ["description"] = device.Description, ["passed_over"] = device.PassedOver })]),
            },
            () => Terminal.Table(devices.Select(device => (string[])[device.Id, device.Description, device == taken ? "auto takes this" : $"passed over: {device.PassedOver}"]), indent: 0));
        return ExitCode.Done;
    }
}
