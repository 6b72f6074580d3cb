namespace Likewise.Engine.Tests;

public class ArenaTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(100_000)]
    [InlineData(5_000_000)]
    public void Pieces_never_overlap_whatever_was_expected(int expected)
    {
        var (arena, random) = (new Arena(expected), new Random(1));
        ArraySegment<byte>[] pieces = [.. Enumerable.Range(0, 40).Select(_ => arena.Take(random.Next(1, 300_000)))];
        for (int i = 0; i < pieces.Length; i++)
        {
            pieces[i].AsSpan().Fill((byte)i);
        }

        Assert.All(pieces, (piece, i) => Assert.False(piece.AsSpan().ContainsAnyExcept((byte)i)));
    }

    [Fact]
    public void A_large_arena_is_not_kept_for_the_next_job()
    {
        Arena large = Arena.Rent(40_000_000);
        large.Take(1);
        large.Return();
        Assert.NotSame(large, Arena.Rent(1));
    }

    [Fact]
    public void A_reset_hands_the_same_memory_out_again()
    {
        var arena = new Arena(1000);
        ArraySegment<byte> first = arena.Take(900);
        arena.Reset();
        Assert.Equal(first, arena.Take(900), (a, b) => a.Array == b.Array && a.Offset == b.Offset);
    }
}
