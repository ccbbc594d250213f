import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { BrowserRouter } from 'react-router';
import { SessionGate } from './session/session-gate';
import { Pages } from './shell/pages';
import { applyTheme, savedTheme } from './shell/theme';
import './styles/base.css';
import './styles/shell.css';
import './styles/controls.css';
import './styles/cards.css';
import './styles/tables.css';
import './styles/narrow-tables.css';
import './styles/dialogs.css';

applyTheme(savedTheme());

createRoot(document.getElementById('root') ?? document.body).render(
  <StrictMode>
    {/* In a transition a page would lag behind its address, and overwrite what was typed meanwhile. */}
    <BrowserRouter basename="/console" useTransitions={false}>
      <SessionGate>
        <Pages />
      </SessionGate>
    </BrowserRouter>
  </StrictMode>,
);
