using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;
using System.Management.Automation;
using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CmdletAtlas;

/// <summary>Takes the place of an attribute that has code of the project. `Facts` is a RawAttribute of raw-facts.ts.</summary>
[AttributeUsage(AttributeTargets.All, AllowMultiple = true)]
public sealed class PlaceholderAttribute : Attribute
{
    static readonly List<Hashtable> AllFacts = new();

    public PlaceholderAttribute(int index) => Facts = AllFacts[index];

    public Hashtable Facts { get; }

    public static CustomAttributeBuilder For(Hashtable facts)
    {
        AllFacts.Add(facts);
        return new(typeof(PlaceholderAttribute).GetConstructors()[0], new object[] { AllFacts.Count - 1 });
    }
}

/// <summary>Copies PowerShell's own attributes for a stand-in, and describes every other attribute from its source.</summary>
public sealed class StandInAttributes
{
    readonly Projects projects;
    readonly StandInTypes types;
    readonly ArgumentReader arguments;
    readonly GapList gaps;
    readonly Regex announcing;

    public StandInAttributes(Projects projects, StandInTypes types, ArgumentReader arguments, GapList gaps, Regex announcing) =>
        (this.projects, this.types, this.arguments, this.gaps, this.announcing) = (projects, types, arguments, gaps, announcing);

    public static Location PlaceOf(AttributeData attribute) => attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation();

    static bool IsCopied(INamedTypeSymbol type) =>
        Projects.IsPlatform(type) && (type.ContainingAssembly.Name == "System.Management.Automation" || type.Name == nameof(ObsoleteAttribute));

    public IEnumerable<CustomAttributeBuilder> OfParameter(ISymbol member) =>
        member.GetAttributes().Select(attribute => Describe(attribute) is { } facts ? PlaceholderAttribute.For(facts) : Copy(attribute)).Where(copy => copy != null);

    public IEnumerable<CustomAttributeBuilder> OfClass(INamedTypeSymbol type) =>
        type.GetAttributes().Where(attribute => IsCopied(attribute.AttributeClass)).Select(Copy).Where(copy => copy != null);

    /// <summary>The project's own attributes that announce a change to a cmdlet, also those of its base classes.</summary>
    public IEnumerable<Hashtable> AnnouncementsOf(INamedTypeSymbol type) =>
        Projects.Lineage(type).SelectMany(each => each.GetAttributes())
            .Where(attribute => !Projects.IsPlatform(attribute.AttributeClass) && announcing.IsMatch(attribute.AttributeClass.Name))
            .Select(Announcement);

    CustomAttributeBuilder Copy(AttributeData attribute)
    {
        var type = types.TypeOf(attribute.AttributeClass);
        var (values, named) = arguments.Of(attribute);
        try
        {
            if (type == typeof(OutputTypeAttribute)) DefineOutputTypes(values, attribute);
            // The binder picks the overload, and gathers a `params` array.
            var constructor = (ConstructorInfo)Type.DefaultBinder.BindToMethod(BindingFlags.Default, type.GetConstructors(), ref values, null, null, null, out _);
            var properties = named.Select(pair => type.GetProperty(pair.Name) ?? throw new MissingMemberException(type.Name, pair.Name)).ToArray();
            // An argument that PowerShell refuses would otherwise cost the whole cmdlet.
            var trial = constructor.Invoke(values);
            for (var index = 0; index < named.Length; index++) properties[index].SetValue(trial, named[index].Value);
            return new CustomAttributeBuilder(constructor, values, properties, named.Select(pair => pair.Value).ToArray());
        }
        catch (Exception error) when (error is ArgumentException or MissingMemberException or TargetInvocationException or AmbiguousMatchException)
        {
            gaps.Add("arguments", attribute.AttributeClass.Name, PlaceOf(attribute));
            return null;
        }
    }

    /// <summary>PowerShell looks up the name in [OutputType("Shop.Order")] among the loaded types.</summary>
    void DefineOutputTypes(object[] values, AttributeData attribute)
    {
        foreach (var value in values.SelectMany(value => value as object[] ?? new[] { value }))
        {
            var symbol = value is Type type ? types.SymbolOf(type) : null;
            if (value is string name)
                symbol = projects.Compilations.Select(project => project.Assembly.GetTypeByMetadataName(name.TrimEnd('[', ']'))).FirstOrDefault(found => found != null);
            if (symbol == null) continue;
            types.TypeOf(symbol);
            foreach (var missing in StandInTypes.MissingIn(symbol)) gaps.Add("type", missing.Name, PlaceOf(attribute));
        }
    }

    /// <summary>The facts of an attribute that cannot be copied; null for one that can.</summary>
    Hashtable Describe(AttributeData attribute)
    {
        var type = attribute.AttributeClass;
        var lineage = Projects.Lineage(type).ToArray();
        bool Derives(string name) => lineage.Any(each => each.Name == name);

        if (Derives(nameof(ArgumentCompleterAttribute))) return new() { ["kind"] = "ArgumentCompleter" };
        if (type.Name == nameof(ValidateSetAttribute) && arguments.Of(attribute).Positional.FirstOrDefault() is Type generator)
            return new() { ["kind"] = "ValidateSet", ["computed"] = true, ["ignoreCase"] = IgnoresCase(attribute), ["values"] = GeneratedValues(generator) };
        if (IsCopied(type)) return null;
        if (Derives(nameof(ArgumentCompletionsAttribute))) return new() { ["kind"] = "ArgumentCompletions", ["values"] = Completions(attribute) };

        var kind = Derives(nameof(ValidateArgumentsAttribute)) ? "Validation" : Derives(nameof(ArgumentTransformationAttribute)) ? "Transformation" : "Other";
        if (kind == "Other" && announcing.IsMatch(type.Name)) return Announcement(attribute);
        if (lineage.Any(each => each.TypeKind == TypeKind.Error))
        {
            gaps.Add("attribute", type.Name, PlaceOf(attribute));
            // By convention, the name tells what such an attribute does.
            if (type.Name.Contains("Completer")) return new() { ["kind"] = "ArgumentCompleter" };
            kind = type.Name.StartsWith("Validate") ? "Validation" : type.Name.Contains("Transform") ? "Transformation" : "Other";
        }
        return new() { ["kind"] = kind, ["type"] = StandInTypes.FullNameOf(type) };
    }

    bool IgnoresCase(AttributeData attribute) => !arguments.Of(attribute).Named.Contains((nameof(ValidateSetAttribute.IgnoreCase), false));

    /// <summary>The values of a generator that only returns a list of constants; else none.</summary>
    string[] GeneratedValues(Type generator)
    {
        var method = types.SymbolOf(generator)?.GetMembers("GetValidValues").FirstOrDefault()?.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() as MethodDeclarationSyntax;
        var result = method?.ExpressionBody?.Expression ?? (method?.Body?.Statements.FirstOrDefault() as ReturnStatementSyntax)?.Expression;
        return (result == null ? null : arguments.ConstantStrings(new[] { result })) ?? Array.Empty<string>();
    }

    /// <summary>The suggestions that a subclass of ArgumentCompletions passes to its base constructor.</summary>
    string[] Completions(AttributeData attribute)
    {
        var constructor = attribute.AttributeConstructor?.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() as ConstructorDeclarationSyntax;
        var passed = constructor?.Initializer?.ArgumentList.Arguments.Select(argument => argument.Expression);
        var values = passed == null ? null : arguments.ConstantStrings(passed);
        if (values == null) gaps.Add("arguments", attribute.AttributeClass.Name, PlaceOf(attribute));
        return values ?? Array.Empty<string>();
    }

    /// <summary>The constructor is not run, so the names of its parameters stand for the fields that it would set.</summary>
    Hashtable Announcement(AttributeData attribute)
    {
        var (values, named) = arguments.Of(attribute);
        var parameters = attribute.AttributeConstructor?.Parameters.Select(parameter => parameter.Name).ToArray() ?? Array.Empty<string>();
        var fields = values.Select((value, index) => (Name: parameters.ElementAtOrDefault(index) ?? "", Value: value)).Concat(named);
        var texts = fields.Where(pair => pair.Value is string).SelectMany(pair => new[] { pair.Name, (string)pair.Value });
        return new() { ["kind"] = "Announcement", ["type"] = attribute.AttributeClass.Name, ["values"] = texts.ToArray() };
    }
}
