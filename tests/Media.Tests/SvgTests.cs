using System.Net;
using System.Net.Sockets;
using System.Text;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Tests;

public sealed class SvgTests : Fixtures
{
    private const string Namespaces = "xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink'";
    private const string LeftHalf = "<rect width='12' height='12' fill='#f90'/>";

    [Theory]
    [InlineData($"<svg {Namespaces} viewBox='0 0 24 12'>{LeftHalf}</svg>", 1024)]
    [InlineData($"<svg {Namespaces} width='24' height='12'>{LeftHalf}</svg>", 24)]
    [InlineData($"<svg viewBox='0,0,24,12' width='1in'>{LeftHalf}</svg>", 96)]
    [InlineData($"<svg {Namespaces} viewBox='0 0 24 12' width='100%' height='1em' style='width:5px'>{LeftHalf}</svg>", 1024)]
    [InlineData($"\uFEFF<?xml version='1.0'?><!-- Made by a program --><!DOCTYPE svg [<!ENTITY ns 'http://www.w3.org/2000/svg'>]>"
        + $"<svg xmlns='&ns;' viewBox='0 0 24 12' height='30px'>{LeftHalf}</svg>", 60)]
    [InlineData($"<svg {Namespaces} viewBox='0 0 24 12'><style>.a {{ fill: url(\"#g\") }}</style><defs><linearGradient id='g'>"
        + "<stop stop-color='#f90'/></linearGradient><rect id='r' class='a' width='12' height='12'/></defs><use xlink:href='#r'/></svg>",
        1024)]
    public void A_drawing_has_its_own_size_or_the_one_asked_for(string svg, int width)
    {
        string path = Save(Encoding.UTF8.GetBytes(svg));
        var (own, warnings) = ReadWithWarnings(path);
        Image asked = ImageDecoder.Decode(path, Limits, new() { VectorSize = new(400, 200) }, default);

        Assert.Equal((new(width, width / 2), new(400, 200), ""), (own.Size, asked.Size, warnings));
        Assert.All([own, asked], picture =>
        {
            Assert.Equal([255, 153, 0, 255], picture.Pixel((picture.Width / 2) - 1, picture.Height - 1).ToArray());
            Assert.Equal(0, picture[picture.Width / 2, 0, 3]);
        });
        AssertRefused("truncated or damaged SVG", () => ImageDecoder.Read(Save(Encoding.UTF8.GetBytes(svg[..^9])), Limits));
    }

    [Fact]
    public void Embedded_pixels_are_drawn()
    {
        string pixels = Convert.ToBase64String(File.ReadAllBytes(Save(Ramps())));
        string svg =
            $"<svg {Namespaces} width='66' height='49'><image width='66' height='49' href='data:image/png;base64,{pixels}'/></svg>";

        Assert.InRange(Difference(Ramps(), ImageDecoder.Read(Save(Encoding.UTF8.GetBytes(svg)), Limits)), 0, 0.5);
        AssertRefused("is 66x49", () =>
            ImageDecoder.Decode(PathOf("content"), new() { MaxMegapixels = 0.001 }, new() { VectorSize = new(9, 9) }, default));
    }

    [Fact]
    public void An_embedded_photo_of_over_ten_megabytes_is_drawn()
    {
        string pixels = Convert.ToBase64String([.. File.ReadAllBytes(Save(Ramps())), .. new byte[9 << 20]]);
        string svg = $"<svg width='66' height='49'><image width='66' height='49' href='data:image/png;base64,{pixels}'/></svg>";

        Assert.InRange(Difference(Ramps(), ImageDecoder.Read(Save(Encoding.UTF8.GetBytes(svg)), Limits)), 0, 0.5);
    }

    [Theory]
    [InlineData("", "<image width='24' height='12' xlink:href='@/clean.png'/>", true)]
    [InlineData(
        "", "<filter id='f'><feImage href='@/clean.png'/></filter><rect width='24' height='12' fill='none' filter='url(#f)'/>", true)]
    [InlineData("", "<use href='@/other.svg#r'/>", true)]
    [InlineData("", "<style>@import url('@/red.css');</style><rect width='24' height='12' fill='none'/>", true)]
    [InlineData("", "<style>@\\69mport '@/red.css';</style><rect width='24' height='12' fill='none'/>", false)]
    [InlineData("", "<rect width='24' height='12' fill='url(@/other.svg#g)'/>", true)]
    [InlineData("", "<include xmlns='http://www.w3.org/2001/XInclude' href='@/other.svg'/>", true)]
    [InlineData("<?xml-stylesheet type='text/css' href='@/red.css'?>", "<rect width='24' height='12' fill='none'/>", false)]
    [InlineData("<!DOCTYPE svg SYSTEM '@/types.dtd' [<!ENTITY other SYSTEM '@/other.svg'>]>", "&other;", false)]
    public void Nothing_outside_the_file_is_opened(string prologue, string content, bool warns)
    {
        Save(Ramps());
        Save("rect { fill: red }"u8.ToArray(), "red.css");
        Save(Encoding.UTF8.GetBytes(
            $"<svg {Namespaces}><linearGradient id='g'><stop/></linearGradient><rect id='r' width='9' height='9'/></svg>"), "other.svg");
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();

        foreach (string place in new[] { PathOf(""), $"file://{PathOf("")}", $"http://{listener.LocalEndpoint}" })
        {
            string svg = $"{prologue}<svg {Namespaces} width='24' height='12'>{content}</svg>".Replace("@/", $"{place}/");
            var (picture, warnings) = ReadWithWarnings(Save(Encoding.UTF8.GetBytes(svg)));

            Assert.True(picture.IsInvisible());
            Assert.Equal(warns ? "link_ignored" : "", warnings);
        }

        Assert.False(listener.Pending());
    }

    [Fact]
    public void A_drawing_that_would_swell_or_nest_without_end_is_refused()
    {
        string entities = string.Concat(Enumerable.Range(1, 30).Select(i => $"<!ENTITY e{i} '&e{i - 1};&e{i - 1};'>"));
        string copies =
            string.Concat(Enumerable.Range(1, 40).Select(i => $"<g id='g{i}'><use href='#g{i - 1}'/><use href='#g{i - 1}'/></g>"));
        string swelling = $"<!DOCTYPE svg [<!ENTITY e0 'x'>{entities}]><svg>&e30;</svg>";

        AssertRefused("damaged SVG", () => ImageDecoder.Read(Save(Encoding.UTF8.GetBytes(swelling)), Limits));
        AssertRefused("draws more than", () =>
            ImageDecoder.Read(Save(Encoding.UTF8.GetBytes($"<svg><rect id='g0'/>{copies}</svg>")), Limits));
        AssertRefused("nest", () =>
            ImageDecoder.Read(Save(Encoding.UTF8.GetBytes($"<svg>{string.Concat(Enumerable.Repeat("<g>", 9999))}")), Limits));
    }
}
