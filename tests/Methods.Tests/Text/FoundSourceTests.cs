using Likewise.Engine.Pixels;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Tests.Text;

public class FoundSourceTests : TextJobs
{
    private const int Side = 128;

    [Fact]
    public void A_style_alone_gives_a_word_and_its_mask()
    {
        var outputs = Run(Upload("target", Plus(Side)));
        Image result = Decode(outputs[0]), mask = Decode(outputs[1]);
        Assert.InRange(Wrong((x, y) => mask[x, y] > 127), 0, 40);
        Assert.InRange(Wrong((x, y) => IsInk(result, x, y)), 0, 80);
    }

    [Fact]
    public void A_source_beside_the_edges_is_fitted()
    {
        Image rough = Drawn(Side, Side, (x, y) => InPlus(x - 2, y + 2, Side) ? 0xFFFFFFFF : 0xFF000000);
        Image mask = Decode(Run(Upload("source", rough), "text=a", "outputs=source-mask")[1]);
        Assert.InRange(Wrong((x, y) => mask[x, y] > 127), 0, 40);
    }

    [Fact]
    public void What_needs_a_source_is_refused_without_one()
    {
        Assert.StartsWith("source: a file is required", Refusal(Upload("style", new Image(64, 64)), "text=a"));
        Assert.StartsWith("sourceInk: applies only", Refusal("text=a", "sourceInk=dark"));
    }

    protected override IEnumerable<FormFile> UsualFiles(Form given) =>
        [Upload("style", Drawn(Side, Side, (x, y) => InPlus(x, y, Side) ? 0xFF0020E0 : InPlus(x, y, Side, 6) ? 0xFFFFFFFF : 0xFF602010))];

    private static int Wrong(Func<int, int, bool> isInk) =>
        Enumerable.Range(0, Side * Side).Count(i => isInk(i % Side, i / Side) != InPlus(i % Side, i / Side, Side));
}
