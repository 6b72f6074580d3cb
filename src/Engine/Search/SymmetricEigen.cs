namespace Likewise.Engine.Search;

/// <summary>Jacobi's method, for small symmetric matrices.</summary>
internal static class SymmetricEigen
{
    private const int Sweeps = 8;

    /// <summary>The eigenvalues, largest first, and their unit vectors. The matrix is overwritten.</summary>
    public static (double[] Values, double[][] Vectors) Decompose(double[][] matrix)
    {
        int size = matrix.Length;
        double[][] vectors = new double[size][];
        for (int row = 0; row < size; row++)
        {
            vectors[row] = new double[size];
            vectors[row][row] = 1;
        }

        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int p = 0; p < size; p++)
            {
                for (int q = p + 1; q < size; q++)
                {
                    Annihilate(matrix, vectors, p, q);
                }
            }
        }

        // An insertion sort, since the generic one would have to be compiled first, and that takes longer than all of this.
        double[] values = new double[size];
        for (int i = 0; i < size; i++)
        {
            values[i] = matrix[i][i];
            for (int j = i; j > 0 && values[j] > values[j - 1]; j--)
            {
                (values[j], values[j - 1], vectors[j], vectors[j - 1]) = (values[j - 1], values[j], vectors[j - 1], vectors[j]);
            }
        }

        return (values, vectors);
    }

    private static void Annihilate(double[][] matrix, double[][] vectors, int p, int q)
    {
        if (Math.Abs(matrix[p][q]) < 1e-9)
        {
            return;
        }

        double theta = (matrix[q][q] - matrix[p][p]) / (2 * matrix[p][q]);
        double tangent = Math.CopySign(1, theta) / (Math.Abs(theta) + Math.Sqrt((theta * theta) + 1));
        double cosine = 1 / Math.Sqrt((tangent * tangent) + 1), sine = tangent * cosine;
        for (int k = 0; k < matrix.Length; k++)
        {
            Rotate(ref matrix[p][k], ref matrix[q][k], cosine, sine);
            Rotate(ref vectors[p][k], ref vectors[q][k], cosine, sine);
        }

        foreach (double[] row in matrix)
        {
            Rotate(ref row[p], ref row[q], cosine, sine);
        }
    }

    private static void Rotate(ref double x, ref double y, double cosine, double sine) =>
        (x, y) = ((cosine * x) - (sine * y), (sine * x) + (cosine * y));
}
