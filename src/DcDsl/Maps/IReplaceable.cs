namespace DcDsl.Maps;

/// <summary>A map that reads an object of the user's, which can be exchanged for one of the same shape.</summary>
internal interface IReplaceable
{
    void Check(object? replacement);

    void Replace(object replacement);

    static void SameShape(string name, (int Rows, int Columns)? replacement, (int Rows, int Columns) old)
    {
        (int rows, int columns) = replacement ?? throw new ArgumentNullException(name);
        if ((rows, columns) != old)
        {
            throw new ArgumentException(
                Require.Text($"{name} is {rows}×{columns}, but the problem was made for {old.Rows}×{old.Columns}."),
                name);
        }
    }
}
