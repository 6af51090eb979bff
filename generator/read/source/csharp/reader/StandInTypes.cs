using System;
using System.Collections.Generic;
using System.Linq;
using System.Management.Automation;
using System.Reflection;
using System.Reflection.Emit;
using Microsoft.CodeAnalysis;

namespace CmdletAtlas;

/// <summary>
/// Gives a run-time type for each type in the source. A type of the platform is the real one. Any other type gets a
/// stand-in that has its name and no code: an empty class, or an enum with the same values.
/// </summary>
public sealed class StandInTypes
{
    readonly Dictionary<string, (TypeBuilder Builder, Type Type)> byName = new();
    readonly Dictionary<Type, ITypeSymbol> symbols = new();
    readonly Dictionary<Type, string> displayNames = new();

    public ModuleBuilder Module { get; }

    public StandInTypes()
    {
        var assembly = AssemblyBuilder.DefineDynamicAssembly(new AssemblyName("CmdletAtlas.StandIns"), AssemblyBuilderAccess.Run);
        Module = assembly.DefineDynamicModule("StandIns");
        // An attribute such as [OutputType(typeof(Order))] finds its type by the name of the assembly.
        AppDomain.CurrentDomain.AssemblyResolve += (_, wanted) => wanted.Name == assembly.FullName ? assembly : null;
    }

    /// <summary>The symbol for which `TypeOf` gave a type.</summary>
    public ITypeSymbol SymbolOf(Type type) => symbols.GetValueOrDefault(type);

    public static bool IsNullable(ITypeSymbol type) => type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    /// <summary>The types in no project and no assembly that a type is made of.</summary>
    public static IEnumerable<ITypeSymbol> MissingIn(ITypeSymbol type) => type switch
    {
        IErrorTypeSymbol missing => missing.CandidateSymbols.IsEmpty ? new[] { type } : Array.Empty<ITypeSymbol>(),
        IArrayTypeSymbol array => MissingIn(array.ElementType),
        INamedTypeSymbol { IsUnboundGenericType: false } named => named.TypeArguments.SelectMany(MissingIn),
        _ => Array.Empty<ITypeSymbol>(),
    };

    public Type TypeOf(ITypeSymbol symbol)
    {
        if (symbol is IErrorTypeSymbol { Arity: 0 } ambiguous && ambiguous.CandidateSymbols.FirstOrDefault() is ITypeSymbol candidate) symbol = candidate;
        var type = symbol switch
        {
            IArrayTypeSymbol { Rank: 1 } array => TypeOf(array.ElementType).MakeArrayType(),
            IArrayTypeSymbol array => TypeOf(array.ElementType).MakeArrayType(array.Rank),
            IPointerTypeSymbol pointer => TypeOf(pointer.PointedAtType).MakePointerType(),
            INamedTypeSymbol named => Constructed(named),
            ITypeParameterSymbol parameter => Define(parameter.Name, null, null).Type,
            _ => typeof(object),
        };
        symbols.TryAdd(type, symbol);
        return type;
    }

    /// <summary>The name as PowerShell prints it.</summary>
    public string DisplayNameOf(Type type)
    {
        if (!displayNames.ContainsKey(type)) displayNames[type] = Microsoft.PowerShell.ToStringCodeMethods.Type(new PSObject(type));
        return displayNames[type];
    }

    static IEnumerable<ITypeSymbol> ArgumentsOf(INamedTypeSymbol type) =>
        type == null ? Enumerable.Empty<ITypeSymbol>() : ArgumentsOf(type.ContainingType).Concat(type.TypeArguments);

    Type Constructed(INamedTypeSymbol symbol)
    {
        var definition = DefinitionOf(symbol.OriginalDefinition);
        if (!definition.IsGenericTypeDefinition || symbol.IsUnboundGenericType) return definition;
        var arguments = ArgumentsOf(symbol).Select(TypeOf).ToArray();
        // In `Order?`, a missing type may be a class or a structure. Only its name is certain.
        if (IsNullable(symbol) && !arguments[0].IsValueType) return arguments[0];
        try { return definition.MakeGenericType(arguments); }
        // A stand-in does not meet the constraints of a real generic type, so that type needs a stand-in too.
        catch (ArgumentException) { return StandInFor(symbol.OriginalDefinition).Type.MakeGenericType(arguments); }
    }

    Type DefinitionOf(INamedTypeSymbol symbol)
    {
        var real = Projects.IsPlatform(symbol) ? Type.GetType($"{FullNameOf(symbol)}, {symbol.ContainingAssembly.Name}") : null;
        return real ?? StandInFor(symbol).Type;
    }

    /// <summary>The name as .NET writes it, such as Shop.Order+Line.</summary>
    public static string FullNameOf(INamedTypeSymbol symbol)
    {
        if (symbol.ContainingType is { } outer) return FullNameOf(outer) + (outer.TypeKind == TypeKind.Error ? "." : "+") + symbol.MetadataName;
        return symbol.ContainingNamespace is { IsGlobalNamespace: false } space ? $"{space.ToDisplayString()}.{symbol.MetadataName}" : symbol.MetadataName;
    }

    (TypeBuilder Builder, Type Type) StandInFor(INamedTypeSymbol symbol)
    {
        var isNested = symbol.ContainingType is { TypeKind: not TypeKind.Error };
        return Define(FullNameOf(symbol), symbol, isNested ? StandInFor(symbol.ContainingType).Builder : null);
    }

    (TypeBuilder Builder, Type Type) Define(string name, INamedTypeSymbol symbol, TypeBuilder outer)
    {
        if (name == "") name = "Unknown";
        if (byName.TryGetValue(name, out var known)) return known;
        var parent = symbol?.TypeKind switch { TypeKind.Enum => typeof(Enum), TypeKind.Struct => typeof(ValueType), _ => typeof(object) };
        var builder = outer?.DefineNestedType(symbol.MetadataName, TypeAttributes.NestedPublic | TypeAttributes.Sealed, parent)
            ?? Module.DefineType(name, TypeAttributes.Public | TypeAttributes.Sealed, parent);
        var parameters = ArgumentsOf(symbol).Select((_, index) => $"T{index}").ToArray();
        if (parameters.Length > 0) builder.DefineGenericParameters(parameters);
        if (parent == typeof(Enum)) DefineValues(builder, symbol);
        return byName[name] = (builder, builder.CreateType());
    }

    public static bool HasAttribute(ISymbol symbol, string name) => symbol.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == name);

    void DefineValues(TypeBuilder builder, INamedTypeSymbol symbol)
    {
        var number = TypeOf(symbol.EnumUnderlyingType);
        builder.DefineField("value__", number, FieldAttributes.Public | FieldAttributes.SpecialName | FieldAttributes.RTSpecialName);
        foreach (var field in symbol.GetMembers().OfType<IFieldSymbol>().Where(field => field.IsConst).DistinctBy(field => field.Name))
        {
            builder.DefineField(field.Name, builder, FieldAttributes.Public | FieldAttributes.Static | FieldAttributes.Literal)
                .SetConstant(field.ConstantValue ?? Activator.CreateInstance(number));
        }
        if (HasAttribute(symbol, nameof(FlagsAttribute)))
            builder.SetCustomAttribute(new CustomAttributeBuilder(typeof(FlagsAttribute).GetConstructor(Type.EmptyTypes), Array.Empty<object>()));
    }
}
