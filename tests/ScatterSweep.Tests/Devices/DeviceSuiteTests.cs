using System.Reflection;

namespace ScatterSweep.Tests;

public sealed class DeviceSuiteTests
{
    /// <summary>CI has every device, so it would not notice a plain fact, which fails where its device is missing.</summary>
    [Fact]
    public void Every_test_of_the_suite_can_skip()
    {
        var tests = typeof(DeviceSuite).GetMethods().Where(method => method.IsDefined(typeof(FactAttribute))).ToList();
        Assert.NotEmpty(tests);
        Assert.All(tests, test => Assert.True(test.GetCustomAttribute<FactAttribute>() is SkippableFactAttribute or SkippableTheoryAttribute, test.Name));
    }
}
