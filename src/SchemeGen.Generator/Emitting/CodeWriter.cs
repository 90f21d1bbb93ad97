using System.Security;
using System.Text;
using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Emitting;

/// <summary>Builds indented C# text, with the same line ends on every system.</summary>
/// <param name="depth">The number of blocks around the first line.</param>
internal sealed class CodeWriter(int depth = 0)
{
    private const int Width = 116;
    private readonly StringBuilder text = new();
    private readonly Dictionary<string, string> locals = [];
    private bool atStart = true;
    private bool wantsGap;

    public void Line(string line)
    {
        text.Append(wantsGap && !atStart ? "\n" : "").Append(' ', 4 * depth).Append(line).Append('\n');
        (wantsGap, atStart) = (false, false);
    }

    /// <summary>Adds what another writer wrote, at its own depth.</summary>
    public void Append(CodeWriter other)
    {
        text.Append(wantsGap && !atStart ? "\n" : "").Append(other);
        (wantsGap, atStart) = (false, false);
    }

    /// <summary>Asks for a blank line, unless a block begins or ends here.</summary>
    public void Gap() => wantsGap = true;

    /// <summary>Takes back the blank line after a block, as before an else.</summary>
    public void Join() => wantsGap = false;

    /// <summary>
    /// A call or a declaration as the text of a line, with a line for each item if one cannot hold them.
    /// </summary>
    public string Call(string head, IReadOnlyList<string> items, string tail)
    {
        var (line, newLine) = ($"{head}({string.Join(", ", items)}){tail}", "\n" + new string(' ', 4 * (depth + 1)));
        return 4 * depth + line.Length <= Width ? line : $"{head}({newLine}{string.Join("," + newLine, items)}){tail}";
    }

    /// <summary>Writes a header and a body in braces.</summary>
    public void Block(string header, Action body, string closing = "}")
    {
        Line(header);
        Line("{");
        locals.Clear();
        atStart = true;
        Indented(body);
        wantsGap = false;
        Line(closing);
        Gap();
    }

    public void Indented(Action body)
    {
        depth++;
        body();
        depth--;
    }

    /// <summary>Names a value, unless it has a name since the last block began.</summary>
    public string Local(string prefix, string value)
    {
        if (!locals.TryGetValue(value, out var name))
        {
            locals[value] = name = $"{prefix}{locals.Count + 1}";
            Line($"var {name} = {value};");
        }

        return name;
    }

    /// <summary>Writes a sum, a term a line if one line cannot hold it. A term may begin with a minus sign.</summary>
    public void Sum(string before, IReadOnlyList<string> terms, string after)
    {
        var line = before + Notation.Add(terms) + after;
        if (4 * depth + line.Length <= Width || terms.Count < 2)
        {
            Line(line);
            return;
        }

        Line(before + terms[0]);
        Indented(() =>
        {
            for (var i = 1; i < terms.Count; i++)
            {
                var signed = terms[i][0] == '-' ? $"- {terms[i][1..]}" : $"+ {terms[i]}";
                Line(i == terms.Count - 1 ? signed + after : signed);
            }
        });
    }

    /// <summary>Writes a list in square brackets, an item a line if one line cannot hold it.</summary>
    public void List(string before, IReadOnlyList<string> items, string after)
    {
        var line = $"{before}[{string.Join(", ", items)}]{after}";
        if (4 * depth + line.Length <= Width)
        {
            Line(line);
            return;
        }

        Line(before.TrimEnd());
        Line("[");
        Indented(() => items.ToList().ForEach(item => Line(item + ",")));
        Line("]" + after);
    }

    /// <summary>Writes a comment, which begins a paragraph of code unless it is joined to the line above.</summary>
    public void Comment(string prose, bool joined = false)
    {
        wantsGap = !joined;
        Wrap("// ", prose);
    }

    /// <summary>Begins a member that has the documentation of the one it overrides.</summary>
    public void InheritDoc()
    {
        Gap();
        Line("/// <inheritdoc/>");
    }

    /// <summary>Begins a member with its summary.</summary>
    public void Summary(string prose)
    {
        Gap();
        Doc("summary", prose);
    }

    /// <summary>Writes an element of a doc comment. The prose stays text, whatever it holds.</summary>
    public void Doc(string element, string prose, string attributes = "")
    {
        var escaped = SecurityElement.Escape(prose).Replace("&apos;", "'");
        var line = $"<{element}{attributes}>{escaped}</{element}>";
        if (4 * depth + 4 + line.Length <= Width)
        {
            Wrap("/// ", line);
            return;
        }

        Line($"/// <{element}{attributes}>");
        Wrap("/// ", escaped);
        Line($"/// </{element}>");
    }

    public override string ToString() => text.ToString();

    // Splitting at all white space also removes every kind of line end.
    private void Wrap(string prefix, string prose)
    {
        var line = "";
        foreach (var word in prose.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && 4 * depth + prefix.Length + line.Length + word.Length >= Width + 1)
            {
                Line(prefix + line);
                line = "";
            }

            line += line.Length > 0 ? " " + word : word;
        }

        Line(prefix + line);
    }
}
