using System.IO.Compression;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Media.Metadata;
using Likewise.Methods.Photos;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Tests.Video;

namespace Likewise.Methods.Tests.Photos;

public sealed class BatchTests : VideoFiles
{
    private static readonly Method Artistic = Catalog.Find("artistic")!;

    [Theory]
    [InlineData("artistic")]
    [InlineData("appearance")]
    public void Each_photo_of_a_batch_is_its_own_jobs_result_under_its_own_name(string method)
    {
        Method entry = Catalog.Find(method)!;
        string wide = Save(Scene(2)), narrow = Save(Scene(3).Crop(0, 0, new(48, 48)), "jpeg");
        FormFile[] example =
            [Png("style", "", Scene(1)), .. method == "appearance" ? [Png("source", "", Scene(1))] : Array.Empty<FormFile>()];

        Dictionary<string, byte[]> results =
            Unzip(Submit(entry, [.. example, Pack(("a/lake.png", wide), ("b/Lake.JPG", narrow))]).RunAll(NewPath()));

        Assert.Equal(["lake.png", "Lake-2.jpg"], results.Keys);
        Assert.Equal(Alone(wide, "png"), results["lake.png"]);
        Assert.Equal(Alone(narrow, "jpeg"), results["Lake-2.jpg"]);

        byte[] Alone(string photo, string format) =>
            File.ReadAllBytes(Submit(entry, [.. example, new("target", photo, "")], $"format={format}").RunAll(NewPath())[0].Path);
    }

    [Fact]
    public void Portraits_of_a_batch_share_a_prepared_style_and_are_each_their_own_jobs_result()
    {
        Method portrait = Catalog.Find("portrait")!;
        Image sitter = ImageDecoder.Read(Presets.Cover("portrait", "oil"), Limits);
        string Sized(int width) => Save(Resampler.Resize(sitter, new(width, width * 4 / 3), Compute.Default));
        string first = Sized(240), second = Sized(150);
        string[] values = ["preset=chalk", "mode=face"];

        Dictionary<string, byte[]> results = Unzip(Submit(portrait, [Pack(("a.png", first), ("b.png", second))], values).RunAll(NewPath()));

        Assert.Equal(File.ReadAllBytes(Submit(portrait, [new("target", second, "")], values).RunAll(NewPath())[0].Path), results["b.png"]);
    }

    [Theory]
    [InlineData("f1.png f2.png", "", false)]
    [InlineData("f1.png f2.png", "batch=true", true)]
    [InlineData("lake.png hill.png", "", true)]
    [InlineData("lake.png hill.png", "batch=false", false)]
    [InlineData("lake.png hill.png", "fps=2", false)]
    [InlineData("lake.png hill.png", "format=gif", false)]
    public void Numbered_pictures_of_one_size_are_a_clip_unless_the_request_says_otherwise(string names, string value, bool isBatch)
    {
        FormFile zip = Pack([.. names.Split(' ').Select(name => (name, Save(Scene(2))))]);

        Submission job = Submit(Artistic, [Png("style", "", Scene(1)), zip], value.Length > 0 ? [value] : []);

        Assert.Equal(isBatch, job.Plan is BatchPlan);
        Assert.Equal(isBatch, job.Plan.Options["batch"]);
    }

    [Fact]
    public void A_cameras_numbered_photos_are_a_batch_and_keep_their_credit_but_not_their_place()
    {
        string photo = Convert(
            Save(Scene(2), "jpeg"),
            "exiftool -Model=X -Copyright=Mine -EXIF:XResolution=240 -EXIF:ResolutionUnit=inches -GPSLatitude=48.5 IN -o OUT.jpg");

        Submission job = Submit(Artistic, [Png("style", "", Scene(1)), Pack(("IMG_1.jpg", photo), ("IMG_2.jpg", photo))]);
        byte[] result = Unzip(job.RunAll(NewPath()))["IMG_2.jpg"];

        Assert.Equal("batch_guessed", Assert.Single(job.Request.Warnings).Code);
        Assert.Equal(new("Mine", null, 240), MetadataReader.Read(new MemoryStream(result)));
        Assert.Equal((true, false), (HasPlace(File.ReadAllBytes(photo)), HasPlace(result)));

        static bool HasPlace(byte[] file) => MetadataExtractor.ImageMetadataReader.ReadMetadata(new MemoryStream(file))
            .OfType<MetadataExtractor.Formats.Exif.GpsDirectory>().Any();
    }

    [Fact]
    public void A_bad_photo_is_named_and_left_out_but_a_bad_example_or_no_photo_at_all_is_refused()
    {
        (string, string) notes = ("notes.txt", Save("no picture"u8.ToArray())), lake = ("lake.png", Save(Scene(2)));
        FormFile style = Png("style", "", Scene(1));

        Submission job = Submit(Artistic, [style, Pack(lake, notes)]);

        Assert.Equal(["lake.png"], Unzip(job.RunAll(NewPath())).Keys);
        Assert.StartsWith(
            "'notes.txt' was left out: is not an image", Assert.Single(job.Request.Warnings).Message, StringComparison.Ordinal);
        Assert.Equal("target", Refusal("artistic", FormOf([style, Pack(notes)], "batch=true")).Field);
        Assert.Equal("style", Refusal("artistic", FormOf([Png("style", "", new(64, 48)), Pack(lake, notes)])).Field);
        Assert.Equal("format", Refusal("artistic", FormOf([style, Pack(lake, notes)], "format=png")).Field);
        Assert.Equal("batch", Refusal("artistic", FormOf([style, Png("target", "", Scene(2))], "batch=true")).Field);
    }

    [Fact]
    public void A_guess_about_the_example_is_told_although_the_photo_that_read_it_was_left_out()
    {
        string svg = "<svg width='64' height='48'><rect width='64' height='48'/><image href='other.png'/></svg>";
        byte[] photo = File.ReadAllBytes(Save(Scene(2)));
        photo.AsSpan(photo.Length / 4, photo.Length / 2).Fill(0xFF);
        FormFile style = new("style", Save(System.Text.Encoding.UTF8.GetBytes(svg)), "");

        Submission job = Submit(Artistic, [style, Pack(("damaged.png", Save(photo)), ("lake.png", Save(Scene(2))))]);

        Assert.Equal(["lake.png"], Unzip(job.RunAll(NewPath())).Keys);
        Assert.Equal(["link_ignored"], job.Request.Warnings.Where(warning => warning.Field == "style").Select(warning => warning.Code));
    }

    [Fact]
    public void Parts_that_run_apart_give_the_files_of_one_run()
    {
        FormFile zip = Pack([.. "abc".Select(name => ($"{name}.png", Save(Scene(name))))]);
        var runner = new MethodRunner(new(Artistic, FormOf([Png("style", "", Scene(1)), zip])), Limits, Compute.Default);
        BatchPlan plan = (BatchPlan)runner.Plan() with { PartEnds = [2, 3] };

        IReadOnlyList<OutputFile> joined = runner.Join(plan, [runner.Run(plan, 0, NewPath()), runner.Run(plan, 1, NewPath())], NewPath());

        Assert.Equal(Unzip(runner.Run(plan, NewPath())), Unzip(joined));
        Assert.Equal(3, Unzip(joined).Count);
    }

    private static Submission Submit(Method method, FormFile[] files, params string[] values) =>
        new(method, FormOf(files, values), Limits, Compute.Default);

    private static Dictionary<string, byte[]> Unzip(IReadOnlyList<OutputFile> outputs)
    {
        using ZipArchive zip = ZipFile.OpenRead(outputs[0].Path);
        return zip.Entries.ToDictionary(entry => entry.FullName, entry =>
        {
            using var content = new BinaryReader(entry.Open());
            return content.ReadBytes((int)entry.Length);
        });
    }

    private FormFile Pack(params (string Name, string Path)[] files)
    {
        string path = NewPath();
        using ZipArchive zip = ZipFile.Open(path, ZipArchiveMode.Create);
        Array.ForEach(files, file => zip.CreateEntryFromFile(file.Path, file.Name));
        return new("target", path, "photos.zip");
    }
}
