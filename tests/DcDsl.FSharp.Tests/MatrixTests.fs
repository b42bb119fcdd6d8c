/// One 2×3 matrix, from every kind of storage.
module DcDsl.FSharp.Tests.MatrixTests

open System
open System.Numerics.Tensors
open DcDsl
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.LinearAlgebra.Storage
open Xunit

let private rows = [| [| 1.; 0.; 2. |]; [| 0.; 3.; 4. |] |]

let private check (matrix: DcDsl.Matrix) =
    Assert.Equal((2, 3), (matrix.Rows, matrix.Columns))
    Check.near [ 1.; 0.; 2.; 0.; 3.; 4. ] (Array.init 6 (fun i -> matrix[i / 3, i % 3]))

[<Fact>]
let ``From arrays`` () =
    check (DenseMatrix rows)
    check (DenseMatrix(array2D rows))
    check (DenseMatrix(2, 3, Array.concat rows))
    check (DenseMatrix.FromColumnMajor(2, 3, [| 1.; 0.; 0.; 3.; 2.; 4. |]))
    check (SparseMatrix.FromTriplets(2, 3, [| 1; 0; 1; 0 |], [| 2; 0; 1; 2 |], [| 4.; 1.; 3.; 2. |]))

[<Fact>]
let ``From memory and tensors`` () =
    check (DenseMatrix(2, 3, ReadOnlyMemory(Array.concat rows).Span))
    check (DenseMatrix(Tensor.Create(Array.concat rows, ReadOnlySpan [| 2n; 3n |])))

[<Fact>]
let ``From dense MathNet storage`` () =
    let source = CreateMatrix.DenseOfRowArrays rows
    check (DenseMatrix.FromColumnMajor(source.RowCount, source.ColumnCount, source.ToColumnMajorArray()))

[<Fact>]
let ``From sparse MathNet storage, with its spare capacity cut off`` () =
    let source = CreateMatrix.Sparse<float>(2, 3)

    rows
    |> Array.iteri (fun i -> Array.iteri (fun j value -> source[i, j] <- value))

    let csr = source.Storage :?> SparseCompressedRowMatrixStorage<float>
    let used values = Array.take csr.ValueCount values
    check (SparseMatrix.FromCompressedRows(2, 3, csr.RowPointers, used csr.ColumnIndices, used csr.Values))
