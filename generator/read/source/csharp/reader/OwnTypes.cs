using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using Microsoft.CodeAnalysis;

namespace CmdletAtlas;

/// <summary>Describes a project's types from their source, in the form in which members.ps1 reports compiled types.</summary>
public sealed class OwnTypes
{
    readonly StandInTypes types;
    readonly Comments comments;

    public OwnTypes(StandInTypes types, Comments comments) => (this.types, this.comments) = (types, comments);

    static bool IsPublic(ISymbol symbol) =>
        symbol == null || (symbol.DeclaredAccessibility == Accessibility.Public && IsPublic(symbol.ContainingType));

    string NameOf(ITypeSymbol type) => types.TypeOf(type).ToString();

    public string[] BasesOf(INamedTypeSymbol type) => Projects.Lineage(type.BaseType).Select(NameOf).ToArray();

    public string[] InterfacesOf(INamedTypeSymbol type) =>
        type.AllInterfaces.Where(each => each.TypeKind == TypeKind.Error || IsPublic(each)).Select(NameOf).ToArray();

    /// <summary>The project's types among those that the cmdlets use, and the enums of their properties.</summary>
    public List<Hashtable> Describe(Type[] used, GapList gaps, Action onProgress)
    {
        var described = new List<Hashtable>();
        var seen = new HashSet<Type>();
        var waiting = new Queue<Type>(used);
        while (waiting.TryDequeue(out var type))
        {
            if (!seen.Add(type)) continue;
            if (type.HasElementType) waiting.Enqueue(type.GetElementType());
            foreach (var argument in type.GenericTypeArguments) waiting.Enqueue(argument);
            if (types.SymbolOf(type) is not INamedTypeSymbol symbol || symbol.TypeKind == TypeKind.Error || Projects.IsPlatform(symbol) || !IsPublic(symbol)) continue;
            try
            {
                var members = MembersOf(symbol).ToArray();
                described.Add(DescribeType(type, symbol, members));
                foreach (var property in members.OfType<IPropertySymbol>().Where(each => each.Type.TypeKind == TypeKind.Enum))
                    waiting.Enqueue(types.TypeOf(property.Type));
            }
            // .NET may refuse the stand-in for a member's type. That must not cost the cmdlets.
            catch (SystemException) { gaps.Add("members", symbol.Name, symbol.Locations.FirstOrDefault()); }
            onProgress();
        }
        return described;
    }

    Hashtable DescribeType(Type type, INamedTypeSymbol symbol, ISymbol[] members)
    {
        comments.Add(symbol);
        return new()
        {
            ["name"] = type.ToString(),
            ["form"] = symbol.TypeKind switch { TypeKind.Enum => "enum", TypeKind.Interface => "interface", TypeKind.Struct => "structure", _ => "class" },
            ["flags"] = StandInTypes.HasAttribute(symbol, nameof(FlagsAttribute)),
            ["bases"] = BasesOf(symbol),
            ["interfaces"] = InterfacesOf(symbol),
            ["members"] = members.Select(DescribeMember).ToArray(),
            ["methods"] = Array.Empty<string>(),
            ["file"] = symbol.Locations.FirstOrDefault()?.SourceTree?.FilePath ?? "",
        };
    }

    static ISymbol OverriddenBy(ISymbol member) => (ISymbol)(member as IMethodSymbol)?.OverriddenMethod ?? (member as IPropertySymbol)?.OverriddenProperty;

    /// <summary>The public members that reflection lists: inherited ones too, unless they are static or overridden.</summary>
    static IEnumerable<ISymbol> MembersOf(INamedTypeSymbol type)
    {
        if (type.TypeKind == TypeKind.Enum) return type.GetMembers().OfType<IFieldSymbol>().Where(field => field.IsConst);
        var ancestors = type.TypeKind == TypeKind.Interface ? type.AllInterfaces : Projects.Lineage(type.BaseType);
        var inherited = ancestors.Where(each => each.SpecialType is not (SpecialType.System_Object or SpecialType.System_ValueType))
            .SelectMany(each => each.GetMembers()).Where(member => !member.IsStatic && member.Name != ".ctor");
        var all = type.GetMembers().Concat(inherited).Where(member => member.DeclaredAccessibility == Accessibility.Public).ToArray();
        return all.Except(all.Select(OverriddenBy), SymbolEqualityComparer.Default).Where(member => member switch
        {
            IPropertySymbol property => !property.IsIndexer && property.GetMethod?.DeclaredAccessibility == Accessibility.Public,
            // The empty constructor of a structure is not compiled.
            IMethodSymbol { MethodKind: MethodKind.Constructor } constructor => !(type.IsValueType && constructor.IsImplicitlyDeclared),
            IMethodSymbol method => method.MethodKind == MethodKind.Ordinary,
            _ => member is IFieldSymbol,
        });
    }

    string[] SpellingOf(ITypeSymbol symbol, RefKind passing = RefKind.None)
    {
        var type = passing == RefKind.None ? types.TypeOf(symbol) : types.TypeOf(symbol).MakeByRefType();
        return new[] { types.DisplayNameOf(type), type.ToString() };
    }

    Hashtable DescribeMember(ISymbol member)
    {
        for (var each = member; each != null; each = OverriddenBy(each)) comments.Add(each);
        var facts = new Hashtable
        {
            ["name"] = member.Name,
            ["owner"] = NameOf(member.ContainingType),
            ["static"] = member.IsStatic,
            ["obsolete"] = StandInTypes.HasAttribute(member, nameof(ObsoleteAttribute)),
            ["hidden"] = StandInTypes.HasAttribute(member, "HiddenAttribute"),
        };
        switch (member)
        {
            case IPropertySymbol property:
                facts["kind"] = "Property";
                facts["type"] = SpellingOf(property.Type);
                facts["readOnly"] = property.SetMethod?.DeclaredAccessibility != Accessibility.Public;
                break;
            case IFieldSymbol field:
                facts["kind"] = "Field";
                facts["type"] = SpellingOf(field.Type);
                facts["readOnly"] = field.IsReadOnly || field.IsConst;
                if (field.ContainingType.TypeKind == TypeKind.Enum) facts["value"] = Convert.ToString(field.ConstantValue ?? 0, CultureInfo.InvariantCulture);
                break;
            case IMethodSymbol method:
                var isConstructor = method.MethodKind == MethodKind.Constructor;
                facts["kind"] = isConstructor ? "Constructor" : "Method";
                facts["type"] = SpellingOf(isConstructor ? method.ContainingType : method.ReturnType);
                facts["parameters"] = method.Parameters.Select(each => new object[] { each.Name, SpellingOf(each.Type, each.RefKind) }).ToArray();
                break;
        }
        return facts;
    }
}
