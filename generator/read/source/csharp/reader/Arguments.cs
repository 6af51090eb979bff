using System;
using System.Collections.Generic;
using System.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CmdletAtlas;

/// <summary>The values in an attribute: those for its constructor, and those for its properties.</summary>
public record Arguments(object[] Positional, (string Name, object Value)[] Named);

/// <summary>Reads the constants in attributes. A constant from a missing package becomes its name in braces.</summary>
public sealed class ArgumentReader
{
    // Constants may refer to each other in a cycle.
    const int MaxDepth = 16;

    readonly Projects projects;
    readonly StandInTypes types;
    readonly GapList gaps;

    public ArgumentReader(Projects projects, StandInTypes types, GapList gaps) => (this.projects, this.types, this.gaps) = (projects, types, gaps);

    public Arguments Of(AttributeData attribute)
    {
        var constants = attribute.ConstructorArguments.Concat(attribute.NamedArguments.Select(pair => pair.Value));
        var syntax = attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax;
        var written = syntax?.ArgumentList?.Arguments.ToArray() ?? Array.Empty<AttributeArgumentSyntax>();
        var isBound = attribute.AttributeConstructor != null && constants.All(IsKnown)
            && attribute.NamedArguments.Length == written.Count(argument => argument.NameEquals != null)
            && (attribute.ConstructorArguments.Length > 0 || written.All(argument => argument.NameEquals != null));
        if (isBound || syntax == null)
        {
            return new(attribute.ConstructorArguments.Select(ValueOf).ToArray(),
                attribute.NamedArguments.Select(pair => (pair.Key, ValueOf(pair.Value))).ToArray());
        }
        return new(written.Where(argument => argument.NameEquals == null).Select(argument => ValueOf(argument.Expression, 0)).ToArray(),
            written.Where(argument => argument.NameEquals != null)
                .Select(argument => (argument.NameEquals.Name.Identifier.ValueText, ValueOf(argument.Expression, 0))).ToArray());
    }

    /// <summary>The strings in a list such as `new[] { "a", "b" }`, or null unless all of its items are constants.</summary>
    public string[] ConstantStrings(IEnumerable<ExpressionSyntax> expressions)
    {
        var values = expressions.SelectMany(expression => ItemsOf(expression) ?? new[] { expression })
            .Select(item => projects.ModelOf(item).GetConstantValue(item).Value as string).ToArray();
        return values.Contains(null) ? null : values;
    }

    static IEnumerable<ExpressionSyntax> ItemsOf(ExpressionSyntax expression) => expression switch
    {
        ArrayCreationExpressionSyntax array => array.Initializer?.Expressions,
        ImplicitArrayCreationExpressionSyntax array => array.Initializer.Expressions,
        // An older Roslyn has no class for `["a", "b"]`.
        _ when expression.Kind().ToString() == "CollectionExpression" =>
            expression.ChildNodes().SelectMany(element => element.ChildNodes().OfType<ExpressionSyntax>()),
        _ => null,
    };

    static bool IsKnown(TypedConstant constant) =>
        constant.Kind != TypedConstantKind.Error && (constant.Kind != TypedConstantKind.Array || constant.IsNull || constant.Values.All(IsKnown));

    object ValueOf(TypedConstant constant)
    {
        if (constant.IsNull) return null;
        if (constant.Kind != TypedConstantKind.Array) return Typed(constant.Value, constant.Type);
        var items = Array.CreateInstance(types.TypeOf(constant.Type).GetElementType(), constant.Values.Length);
        for (var index = 0; index < items.Length; index++) items.SetValue(ValueOf(constant.Values[index]), index);
        return items;
    }

    object Typed(object value, ITypeSymbol type)
    {
        if (value is ITypeSymbol named) return types.TypeOf(named);
        return type?.TypeKind == TypeKind.Enum ? Enum.ToObject(types.TypeOf(type), value) : value;
    }

    object ValueOf(ExpressionSyntax expression, int depth)
    {
        var model = projects.ModelOf(expression);
        if (model.GetConstantValue(expression) is { HasValue: true } constant) return Typed(constant.Value, model.GetTypeInfo(expression).Type);
        if (depth < MaxDepth)
        {
            if (ItemsOf(expression) is { } items) return items.Select(item => $"{ValueOf(item, depth + 1)}").ToArray();
            switch (expression)
            {
                case TypeOfExpressionSyntax typeOf:
                    return types.TypeOf(model.GetTypeInfo(typeOf.Type).Type);
                case ParenthesizedExpressionSyntax inner:
                    return ValueOf(inner.Expression, depth + 1);
                case BinaryExpressionSyntax sum when sum.IsKind(SyntaxKind.AddExpression):
                    return $"{ValueOf(sum.Left, depth + 1)}{ValueOf(sum.Right, depth + 1)}";
                case InvocationExpressionSyntax call when call.Expression.ToString() == "nameof":
                    return call.ArgumentList.CloseParenToken.GetPreviousToken().ValueText;
            }
            var declaration = model.GetSymbolInfo(expression).Symbol?.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();
            if (declaration is VariableDeclaratorSyntax { Initializer: { } initializer }) return ValueOf(initializer.Value, depth + 1);
        }
        var name = expression is MemberAccessExpressionSyntax access ? access.Name.ToString() : expression.GetFirstToken().Text;
        gaps.Add("constant", name, expression.GetLocation());
        return $"{{{name}}}";
    }
}
