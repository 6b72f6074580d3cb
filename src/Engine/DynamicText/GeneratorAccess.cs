[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("Likewise.Generator")]
