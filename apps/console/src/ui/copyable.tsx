import { Check, Copy } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';

const COPIED_MS = 2000;

export function Copyable({ text, what, block = false }: { text: string; what: string; block?: boolean }): ReactNode {
  const code = useRef<HTMLElement>(null);
  const [copied, setCopied] = useState(false);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // A page served over plain HTTP has no clipboard. If the old way fails too, the text is left selected.
      if (code.current) getSelection()?.selectAllChildren(code.current);
      if (!document.execCommand('copy')) return;
    }
    setCopied(true);
    setTimeout(() => setCopied(false), COPIED_MS);
  }

  return (
    <span className={block ? 'copyable block' : 'copyable'}>
      <code ref={code}>{text}</code>
      <button
        type="button"
        className="icon-button"
        aria-label={`Copy ${what}`}
        title="Copy"
        onClick={() => void copy()}
      >
        {copied ? <Check className="good" /> : <Copy />}
      </button>
      <span className="unseen" aria-live="polite">
        {copied && 'Copied'}
      </span>
    </span>
  );
}
