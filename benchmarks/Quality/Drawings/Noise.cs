using System.Numerics;

namespace Likewise.Quality.Drawings;

/// <summary>Textures that follow from a place and a seed, from -1 to 1.</summary>
internal static class Noise
{
    public static float At(int x, int y, int seed)
    {
        uint hash = ((uint)x * 0x9E3779B1) ^ ((uint)y * 0x85EBCA77) ^ ((uint)seed * 0xC2B2AE3D);
        hash = (hash ^ (hash >> 15)) * 0x2C1B3C6D;
        hash = (hash ^ (hash >> 12)) * 0x297A2D39;
        return ((hash >> 8) / (float)(1 << 23)) - 1;
    }

    /// <summary>Soft blobs of about this width and height.</summary>
    public static float Smooth(Vector2 point, float width, float height, int seed)
    {
        Vector2 place = point / new Vector2(width, height);
        int x = (int)MathF.Floor(place.X), y = (int)MathF.Floor(place.Y);
        Vector2 share = place - new Vector2(x, y);
        share *= share * (new Vector2(3) - (2 * share));
        float above = float.Lerp(At(x, y, seed), At(x + 1, y, seed), share.X);
        float below = float.Lerp(At(x, y + 1, seed), At(x + 1, y + 1, seed), share.X);
        return float.Lerp(above, below, share.Y);
    }

    /// <summary>The middle of the nearest of scattered cells of about this size.</summary>
    public static Vector2 CellOf(Vector2 point, float size, int seed)
    {
        int column = (int)MathF.Floor(point.X / size), row = (int)MathF.Floor(point.Y / size);
        Vector2 nearest = new(float.MaxValue);
        for (int i = 0; i < 9; i++)
        {
            int x = column + (i % 3) - 1, y = row + (i / 3) - 1;
            Vector2 middle = size * new Vector2(x + 0.5f + (0.45f * At(x, y, seed)), y + 0.5f + (0.45f * At(x, y, seed + 1)));
            if (Vector2.DistanceSquared(point, middle) < Vector2.DistanceSquared(point, nearest))
            {
                nearest = middle;
            }
        }

        return nearest;
    }

    /// <summary>Flat flakes with hard edges, like pebbles, leaves or dabs of paint.</summary>
    public static float Flakes(Vector2 point, float size, int seed)
    {
        Vector2 middle = CellOf(point, size, seed);
        return At((int)(middle.X * 4), (int)(middle.Y * 4), seed + 2);
    }
}
